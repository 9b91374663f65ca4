import { PASSWORD } from "./client.ts";

// Parts of a `keyturn.config.ts`, as source text.

export const IMPORTS = `
  import { userList } from "keyturn/lib/accounts/user-list.ts";
  import { memoryStore } from "keyturn/lib/store/memory/store.ts";
  const memory = memoryStore();`;

export const configOf = (...parts) => `${IMPORTS}\nexport default { ${parts} };`;

export const HEX = "application/x-hex-json";
export const HEX_CODEC = `codec: {
  mediaType: "${HEX}",
  decode: (body) => JSON.parse(Buffer.from(Buffer.from(body).toString(), "hex").toString()),
  encode: (value) => Buffer.from(JSON.stringify(value)).toString("hex"),
}`;

/** Posts in the format of `HEX_CODEC`, and decodes the answer only if it is in that format too. */
export async function postHex(client, path, value) {
  const body = value && Buffer.from(JSON.stringify(value)).toString("hex");
  const answer = await client.send("POST", path, { body, headers: { "content-type": HEX, accept: HEX } });
  const isHex = answer.headers["content-type"] === HEX;
  return { ...answer, json: isHex ? JSON.parse(Buffer.from(answer.text, "hex").toString()) : undefined };
}

export const ADA = { id: "staff-1", username: "Ada", displayName: "Ada Lovelace", roles: ["admin", "staff"] };
export const ADA_LISTED = `users: userList([${JSON.stringify({ ...ADA, password: PASSWORD })}])`;
