"use client";

import type { ReactNode } from "react";
import { Button } from "@/components/button.tsx";
import { Outcome } from "@/components/notice.tsx";
import { usePage } from "@/components/page-context.tsx";
import { ServerForm } from "@/components/server-form.tsx";
import { useAction } from "@/components/use-action.ts";

export function SignOutForm({ label, error }: { label: string; error?: string }): ReactNode {
  const { text } = usePage();
  const action = useAction({ error });
  return (
    <ServerForm path="/logout" action={action}>
      <Outcome of={action} />
      <Button type="submit" look="primary" worksWithoutScript busy={action.busy !== null}>
        {label}
      </Button>
      <a href="/" className="button button-secondary">
        {text.cancel}
      </a>
    </ServerForm>
  );
}
