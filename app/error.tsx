"use client";

import type { ReactNode } from "react";
import { Button } from "@/components/button.tsx";
import { CardPage } from "@/components/card-page.tsx";
import { usePage } from "@/components/page-context.tsx";

export default function ErrorPage(): ReactNode {
  const { errorPage } = usePage().text;
  return (
    <CardPage title={errorPage.title} lead={errorPage.lead}>
      <title>{errorPage.title}</title>
      <Button look="primary" onClick={() => location.reload()}>
        {errorPage.retry}
      </Button>
    </CardPage>
  );
}
