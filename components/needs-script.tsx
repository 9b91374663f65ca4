"use client";

import type { ReactNode } from "react";
import { Notice } from "./notice.tsx";
import { usePage } from "./page-context.tsx";

export function NeedsScript(): ReactNode {
  return (
    <noscript>
      <Notice tone="info">{usePage().text.needsScript}</Notice>
    </noscript>
  );
}
