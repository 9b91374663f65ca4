"use client";

import type { ReactNode } from "react";
import { usePage } from "./page-context.tsx";
import { useHydrated } from "./use-hydrated.ts";

/** In the reader's time zone, which only their browser knows. Until it runs, in UTC. */
export function LocalTime({ at }: { at: Date }): ReactNode {
  const { locale } = usePage();
  const hydrated = useHydrated();
  const iso = at.toISOString();
  if (!hydrated) return <time dateTime={iso}>{`${iso.slice(0, 16).replace("T", " ")} UTC`}</time>;

  // The browser's own variant of the page's language decides the order of day and month.
  const variant = navigator.languages.find((language) => language.startsWith(`${locale}-`) && !language.includes("@"));
  return (
    <time dateTime={iso}>{at.toLocaleString(variant ?? locale, { dateStyle: "medium", timeStyle: "short" })}</time>
  );
}
