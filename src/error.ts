/** Where and why something failed, beside the message's cause. */
export interface ErrorDetails {
  readonly file?: string;
  /** Such as `line 412`. */
  readonly place?: string;
  /** Such as `#57` or `entity 57, type 128`. */
  readonly entity?: string;
  /** What the user can do about it, as a whole sentence. */
  readonly remedy?: string;
}

/**
 * The one error that Loftsman throws on purpose. Its message reads
 * `wing.igs, line 412 (entity 57, type 128): 14 knots where 16 are needed. Export it again.`
 */
export class LoftsmanError extends Error {
  override readonly name = 'LoftsmanError';
  /** Stable, for programs to test. */
  readonly code: string;
  /** The cause alone, without place or full stop. */
  readonly reason: string;
  readonly details: ErrorDetails;

  constructor(code: string, reason: string, details: ErrorDetails = {}) {
    const { file, place, entity, remedy } = details ?? {};
    const line = [file, place].filter(Boolean).join(', ');
    const where = line && entity ? `${line} (${entity})` : line || entity;
    super(`${where ? `${where}: ` : ''}${reason}.${remedy ? ` ${remedy}` : ''}`);
    this.code = code;
    this.reason = reason;
    this.details = details;
  }

  /** The same error, with the details that it lacked. Each layer adds what it knows. */
  at(details: ErrorDetails): LoftsmanError {
    const known = Object.entries(this.details).filter(([, value]) => value !== undefined);
    return new LoftsmanError(this.code, this.reason, { ...details, ...Object.fromEntries(known) });
  }
}

/** The error for an option or an argument that cannot be used. */
export const badArgument = (reason: string, remedy?: string): LoftsmanError =>
  new LoftsmanError('bad-argument', reason, { remedy });
