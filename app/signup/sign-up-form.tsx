"use client";

import { type ReactNode, useState } from "react";
import { Button } from "@/components/button.tsx";
import { Field, VERBATIM } from "@/components/field.tsx";
import { Form } from "@/components/form.tsx";
import { Outcome } from "@/components/notice.tsx";
import { useAction } from "@/components/use-action.ts";
import { createPasskey } from "@/lib/browser/create-passkey.ts";
import { send } from "@/lib/browser/request.ts";
import type { Messages } from "@/lib/i18n/translator.ts";

export interface SignedUp {
  accountId: string;
  redirectUrl: string;
}

interface Props {
  token?: string;
  fixedUsername?: string;
  /** Null when a password is not on offer. */
  passwordHint: string | null;
  text: Messages["signup"];
  onSignedIn(result: SignedUp): void;
}

export function SignUpForm({ token, fixedUsername, passwordHint, text, onSignedIn }: Props): ReactNode {
  const action = useAction();
  const [withPassword, setWithPassword] = useState(false);

  function signUp(field: (name: string) => string): Promise<SignedUp> {
    const application = { username: field("username"), token };
    return withPassword
      ? send("POST", "/api/signup/password", { ...application, password: field("password") })
      : createPasskey(send, { path: "/api/signup", optionsBody: application });
  }

  return (
    <Form onSubmit={(field) => action.run("signUp", () => signUp(field).then(onSignedIn))}>
      <Outcome of={action} withIds />
      <Field
        id="username"
        label={text.username}
        hint={fixedUsername ? text.fixedUsername : text.usernameHint}
        defaultValue={fixedUsername}
        readOnly={fixedUsername !== undefined}
        autoComplete="username"
        required
        {...VERBATIM}
      />
      {withPassword && passwordHint && (
        <Field
          id="password"
          label={text.password}
          hint={passwordHint}
          type="password"
          autoComplete="new-password"
          required
          autoFocus
        />
      )}
      <Button type="submit" look="primary" icon={withPassword ? undefined : "key"} busy={action.busy !== null}>
        {withPassword ? text.withPassword : text.withPasskey}
      </Button>
      {passwordHint && (
        <Button look="quiet" onClick={() => setWithPassword(!withPassword)}>
          {withPassword ? text.preferPasskey : text.preferPassword}
        </Button>
      )}
    </Form>
  );
}
