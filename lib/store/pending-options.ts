export type Purpose = "authenticate" | "register" | "conditional" | "signup" | "recover";

/** Options that were sent to a browser and are waiting for an answer. */
export interface PendingOptions {
  challenge: string;
  browserId: string;
  purpose: Purpose;
  /** JSON that the answer is checked against. The repository need not look inside. */
  terms: string;
  expiresAt: Date;
}

/** Spring's `PublicKeyCredentialCreationOptionsRepository`, and its twin for request options. */
export interface PendingOptionsRepository {
  /** Inserts, then drops all but the newest `keep` of that browser. */
  save(pending: PendingOptions, keep: number): Promise<void>;
  /** Expired or not. */
  find(challenge: string): Promise<PendingOptions | null>;
  /** Removes them, and says whether they were there. Atomic: of concurrent callers, one gets true. */
  take(challenge: string): Promise<boolean>;
  /** Drops what expired before the date, then all but the newest `keep`. */
  sweep(expiredBefore: Date, keep: number): Promise<void>;
}
