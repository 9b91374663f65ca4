/** A mistake that the operator can fix. The command prints its message, without a stack. */
export class SetupError extends Error {
  override readonly name = "SetupError";
}

export function wrongSetting(name: string, value: string | null, fix: string): SetupError {
  return new SetupError(`${value === null ? name : `${name}=${JSON.stringify(value)}`}: ${fix}`);
}
