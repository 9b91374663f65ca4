"use client";

import { passkeyClient } from "@better-auth/passkey/client";
import { createAuthClient } from "better-auth/client";

const client = createAuthClient({ plugins: [passkeyClient()] });

// The least that could sign someone in. Next renders it once, at build time.
export default function Login() {
  return (
    <button type="button" onClick={() => client.signIn.passkey()}>
      Sign in with a passkey
    </button>
  );
}
