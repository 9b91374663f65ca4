import { dirname } from "node:path";

/** Where Keyturn's own files are, which need not be the working folder. */
export const PACKAGE_ROOT = dirname(import.meta.dirname);
