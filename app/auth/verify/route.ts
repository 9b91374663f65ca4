import { verify } from "@/lib/gateway/verify.ts";
import { endpoint } from "@/lib/http/endpoint.ts";

export const GET = endpoint({}, verify);
