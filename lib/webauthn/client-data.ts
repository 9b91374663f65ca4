import { z } from "zod";
import type { Settings } from "../config/settings.ts";
import { decodeOrRefuse, parse } from "../parse.ts";
import { Refusal } from "../refusal.ts";
import { toBytes } from "./bodies.ts";

const clientData = z.object({
  type: z.string(),
  challenge: z.string(),
  origin: z.string(),
  crossOrigin: z.boolean().nullish(),
  topOrigin: z.string().nullish(),
  tokenBinding: z.unknown().optional(),
});

export type ClientData = z.output<typeof clientData>;

const utf8 = new TextDecoder();

/** The checks on the client data that both ceremonies share, except for the challenge. */
export function checkClientData(
  clientDataJSON: string,
  type: "webauthn.create" | "webauthn.get",
  { allowedOrigins }: Settings,
): ClientData {
  const json = decodeOrRefuse("JSON in clientDataJSON", (): unknown =>
    JSON.parse(utf8.decode(toBytes(clientDataJSON))),
  );
  const data = parse(clientData, json);
  if (data.type !== type) throw new Refusal("wrong_ceremony", { expected: type, received: data.type });
  if (!allowedOrigins.includes(data.origin)) {
    throw new Refusal("origin_mismatch", { expected: allowedOrigins, received: data.origin });
  }
  if (data.crossOrigin || typeof data.topOrigin === "string") {
    throw new Refusal("framed", { expected: "a top-level page", received: data.topOrigin ?? "crossOrigin" });
  }
  return data;
}
