// The public functions' types as plain data. scripts/api/describe.ts asks the type checker for them on every build.

/** The place of a schema in the table of all schemas. Types may refer to themselves, so they cannot be nested. */
export type SchemaId = number;

export type Schema =
  | { readonly is: 'anything' | 'number' | 'string' | 'boolean' | 'function' | 'point' }
  | { readonly is: 'literal'; readonly value: string | number | boolean }
  | { readonly is: 'instance'; readonly of: string }
  | { readonly is: 'list' | 'record'; readonly of: SchemaId }
  | TupleSchema
  | ObjectSchema
  | UnionSchema;

export interface TupleSchema {
  readonly is: 'tuple';
  readonly items: readonly Slot[];
}

export interface ObjectSchema {
  readonly is: 'object';
  readonly name?: string;
  readonly fields: readonly Slot[];
  /** Set for options, where a field that is not listed is most likely a mistake. */
  readonly closed?: boolean;
}

export interface UnionSchema {
  readonly is: 'union';
  readonly name?: string;
  readonly of: readonly SchemaId[];
}

/** A parameter, a field or an item of a tuple. */
export type Slot = readonly [name: string, schema: SchemaId, optional?: boolean];

export interface Signature {
  readonly parameters: readonly Slot[];
  readonly async?: boolean;
  /** Where the first argument names an operation: the last one's schema for each operation. */
  readonly optionsOf?: Readonly<Record<string, SchemaId>>;
}
