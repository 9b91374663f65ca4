import type { Codec } from "../site/config.ts";

const JSON_TYPE = "application/json";

/** The address stays relative: behind a proxy, the request does not say what the site is called. */
export function found(location: string): Response {
  return new Response(null, { status: 302, headers: { Location: location } });
}

/** A configured codec, unless the header asks for JSON and the codec is for something else, as Keyturn's own pages do. */
export function codecFor(codec: Codec | undefined, header: string | null): Codec | undefined {
  const asksForJson = header?.toLowerCase().startsWith(JSON_TYPE);
  return asksForJson && codec?.mediaType !== JSON_TYPE ? undefined : codec;
}

export function encode(value: unknown, codec: Codec | undefined, status = 200): Response {
  const body = codec ? codec.encode(value) : JSON.stringify(value);
  return new Response(body, { status, headers: { "Content-Type": codec?.mediaType ?? JSON_TYPE } });
}
