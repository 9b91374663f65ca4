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

export interface PendingOptionsQuery {
  challenge: string;
  browserIds: string[];
  purposes: Purpose[];
}

/** Spring's `PublicKeyCredentialCreationOptionsRepository`, and its twin for request options. */
export interface PendingOptionsRepository {
  /** Inserts, then drops all but the newest `keep` of that browser. */
  save(pending: PendingOptions, keep: number): Promise<void>;
  /** Removes and returns the match, expired or not. Atomic: of concurrent callers, one gets it. */
  take(query: PendingOptionsQuery): Promise<PendingOptions | null>;
  /** Drops what expired before the date, then all but the newest `keep`. */
  sweep(expiredBefore: Date, keep: number): Promise<void>;
}
