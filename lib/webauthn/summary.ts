import type { Credential } from "../store/credentials.ts";
import { providerName } from "./label.ts";

/** What a page shows of a passkey. */
export interface PasskeySummary
  extends Pick<Credential, "id" | "label" | "backedUp" | "signCount" | "createdAt" | "lastUsedAt"> {
  provider: string | null;
}

export function summarise({
  id,
  label,
  backedUp,
  signCount,
  createdAt,
  lastUsedAt,
  aaguid,
}: Credential): PasskeySummary {
  return { id, label, backedUp, signCount, createdAt, lastUsedAt, provider: providerName(aaguid) };
}
