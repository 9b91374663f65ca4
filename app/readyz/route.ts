import { endpoint } from "@/lib/http/endpoint.ts";

export const GET = endpoint({}, async ({ site }) => {
  await site.store.ping();
  return { status: "ready" };
});
