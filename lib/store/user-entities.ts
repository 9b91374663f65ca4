/** How authenticators know an account. An imported account may have several. */
export interface UserEntity {
  /** The user handle, as unpadded base64url. */
  id: string;
  accountId: string;
  name: string;
  displayName: string;
}

/** Spring's `PublicKeyCredentialUserEntityRepository`. */
export interface UserEntityRepository {
  findById(id: string): Promise<UserEntity | null>;
  findByUsername(name: string): Promise<UserEntity | null>;
  /** Always in the same order: new passkeys go under the first. */
  findByAccount(accountId: string): Promise<UserEntity[]>;
  /** Inserts, or replaces the entity with that id. */
  save(entity: UserEntity): Promise<void>;
  delete(id: string): Promise<void>;
}
