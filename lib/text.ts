import { Refusal, type RefusalCode } from "./refusal.ts";

export function lengthOf(text: string): number {
  return [...text].length;
}

/** Tidies one line of typed text, and refuses what no database, page or log can hold as text. */
export function parseLine(typed: string, maxLength: number, code: RefusalCode): string {
  const text = typed.replace(/\s+/g, " ").trim();
  if (!text.isWellFormed() || /\p{Cc}/u.test(text)) {
    throw new Refusal(code, { received: "a control character or a lone surrogate" });
  }
  if (lengthOf(text) > maxLength) {
    throw new Refusal(code, { expected: `at most ${maxLength} characters`, received: lengthOf(text) });
  }
  return text;
}
