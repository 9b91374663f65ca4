import { endpoint } from "@/lib/http/endpoint.ts";
import { currentUser } from "@/lib/session/current.ts";
import { issueRequestOptions } from "@/lib/webauthn/request-options.ts";

export const POST = endpoint({ limit: "general", codec: true }, async (call) =>
  issueRequestOptions(call, await currentUser()),
);
