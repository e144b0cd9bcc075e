/** Something that the user can mend. The command prints it as one line and exits with 2; a route answers 400. */
export class UserError extends Error {}

/** The disk is full or failing, or the store is closed. Nothing was written, and a later try may work. */
export class StoreUnavailableError extends Error {}

/** The store's file is damaged, so nothing more is written to it. The message says what to do. */
export class StoreDamagedError extends StoreUnavailableError {}

/** A block's file, which is made anew for the next read. */
export class DamagedBlockError extends StoreUnavailableError {}

/** For a write that can be done without. False when the store could not take it. */
export function ifWritable(write: () => void): boolean {
  try {
    write();
    return true;
  } catch (error) {
    if (error instanceof StoreUnavailableError) return false;
    throw error;
  }
}

/** An error's own words, with those of its cause: fetch, for one, hides the reason there. */
export function messageOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  if (error instanceof AggregateError && !error.message) return messageOf(error.errors[0]);
  return error.cause === undefined ? error.message : `${error.message}: ${messageOf(error.cause)}`;
}

export function codeOf(error: unknown): unknown {
  return error instanceof Error && 'code' in error ? error.code : undefined;
}
