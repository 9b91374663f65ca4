import { endpoint } from "@/lib/http/endpoint.ts";
import { Refusal } from "@/lib/refusal.ts";

const notFound = endpoint({}, () => {
  throw new Refusal("not_found");
});

export { notFound as DELETE, notFound as GET, notFound as PATCH, notFound as POST, notFound as PUT };
