import type { z } from "zod";
import { Refusal } from "./refusal.ts";

/** Checks the shape of outside input. The log gets the places that are wrong, never the values. */
export function parse<Schema extends z.ZodType>(schema: Schema, input: unknown): z.output<Schema> {
  const result = schema.safeParse(input);
  if (result.success) return result.data;
  const expected = result.error.issues.slice(0, 3).map((issue) => `${issue.path.join(".")}: ${issue.message}`);
  throw new Refusal("malformed_request", { expected });
}

/** Runs a library's decoder, whose every exception means bad input. */
export function decodeOrRefuse<T>(what: string, decode: () => T): T {
  try {
    return decode();
  } catch (error) {
    if (error instanceof Refusal) throw error;
    // A parser's own message may quote the input, and the input may hold a password.
    throw new Refusal("malformed_request", { expected: what });
  }
}
