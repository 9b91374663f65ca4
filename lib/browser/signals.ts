import { sendSignal } from "@simplewebauthn/browser";
import type { Send } from "./request.ts";

interface SignalData {
  rpId: string;
  name: string;
  displayName: string;
  handles: { userId: string; credentialIds: string[] }[];
}

/** Signals are a courtesy to the password manager, so a browser that lacks or refuses them changes nothing. */
async function signal(options: Parameters<typeof sendSignal>[0]): Promise<void> {
  await sendSignal(options).catch(() => {});
}

function fetchSignalData(send: Send): Promise<SignalData | null> {
  return send<SignalData>("GET", "/api/account/signals").catch(() => null);
}

/** This can destroy the passkey. Call it only for one that the server has recorded as deleted. */
export function signalDeleted(rpID: string, credentialID: string): Promise<void> {
  return signal({ signalName: "unknownCredential", rpID, credentialID });
}

/** This can destroy any passkey not on the list. Call it only just after a delete, with a list fetched then. */
export async function signalRemainingPasskeys(send: Send): Promise<void> {
  const data = await fetchSignalData(send);
  if (!data) return;
  for (const { userId: userID, credentialIds: allAcceptedCredentialIDs } of data.handles) {
    await signal({ signalName: "allAcceptedCredentials", rpID: data.rpId, userID, allAcceptedCredentialIDs });
  }
}

export async function signalUserDetails(send: Send): Promise<void> {
  const data = await fetchSignalData(send);
  if (!data) return;
  const { rpId: rpID, name: userName, displayName: userDisplayName } = data;
  for (const { userId: userID } of data.handles) {
    await signal({ signalName: "currentUserDetails", rpID, userID, userName, userDisplayName });
  }
}
