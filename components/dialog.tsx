"use client";

import { type ReactNode, useEffect, useId, useRef } from "react";

interface Props {
  title: string;
  onClose(): void;
  children: ReactNode;
}

/** Open for as long as it is rendered. */
export function Dialog({ title, onClose, children }: Props): ReactNode {
  const dialog = useRef<HTMLDialogElement>(null);
  const opener = useRef<Element | null>(null);
  const titleId = useId();

  useEffect(() => {
    opener.current ??= document.activeElement;
    if (!dialog.current?.open) dialog.current?.showModal();
    // The browser returns the focus when a dialog closes, but not when it is removed.
    return () => (opener.current as HTMLElement | null)?.focus();
  }, []);

  return (
    <dialog
      ref={dialog}
      aria-labelledby={titleId}
      onClose={(event) => event.target === event.currentTarget && onClose()}
      className="card m-auto w-[calc(100%-2rem)] max-w-md text-left text-base text-ink backdrop:bg-shade"
    >
      <div className="grid gap-4">
        <h2 id={titleId}>{title}</h2>
        {children}
      </div>
    </dialog>
  );
}
