// Asks the type checker what a module exports, and turns the types into the schemas of jobs/guards/schema.ts.
import { resolve } from 'node:path';
import { API, ElementFlags, SymbolFlags, TypeFlags } from 'typescript/sync';

/** Types that are told by their class, and not by their fields. */
const CLASSES = ['Float64Array', 'Uint32Array', 'Uint8Array', 'Date', 'Log', 'LoftsmanError'];
/** Types that stand for what they yield. They occur only in results. */
const WRAPPERS = ['Promise', 'Generator'];

/** Calls `use` with a describer of these files, and stops the type checker afterwards. */
export function describing(files, use) {
  const api = new API({ cwd: process.cwd() });
  try {
    const options = { strict: true, target: 'es2023', module: 'nodenext', lib: ['es2023'], types: [] };
    const program = api.createProgram(
      files.map((file) => resolve(file)),
      api.parseJsonConfigFileContent({ compilerOptions: options }, { configDirectory: process.cwd() }).options,
    );
    return use(new Describer(program.getProject().checker));
  } finally {
    api.close();
  }
}

class Describer {
  schemas = [];
  #checker;
  #ids = new Map();

  constructor(checker) {
    this.#checker = checker;
  }

  /** Each export's name, with `call` for a function, `type` for a type or a class, and whether it exists at run time. */
  exportsOf(file) {
    const checker = this.#checker;
    return checker.getExportsOfModule(checker.getSymbolOfSourceFile(resolve(file))).map((exported) => {
      const symbol = exported.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
      const isValue = Boolean(symbol.flags & SymbolFlags.Value);
      return {
        name: exported.name,
        isValue,
        call: isValue ? checker.getTypeOfSymbol(symbol).getCallSignatures()[0] : undefined,
        type: symbol.flags & SymbolFlags.Type ? () => checker.getDeclaredTypeOfSymbol(symbol) : undefined,
      };
    });
  }

  signatureOf(call) {
    if (call.hasRestParameter) throw new Error('a public function with a rest parameter cannot be guarded');
    const parameters = call.getParameters().map((symbol, i) => {
      const type = this.#checker.getParameterType(call, i);
      const schema = this.idOf(type);
      // A destructured parameter has no name of its own.
      const isOptions = this.schemas[schema].closed;
      const name = symbol.name.startsWith('__') ? (isOptions ? 'options' : `argument ${i + 1}`) : symbol.name;
      return [name, name === 'options' ? this.optionsOf(type) : schema, admitsUndefined(type)];
    });
    return { parameters, async: call.getReturnType().getSymbol()?.name === 'Promise' || undefined };
  }

  /** The schema of an object of options, in which unknown fields are reported. */
  optionsOf(type) {
    const id = this.idOf(type);
    const schema = this.schemas[id];
    return schema.is === 'object' && !schema.closed ? this.#add({ ...schema, closed: true }) : id;
  }

  /** Each field's name and type. */
  fieldsOf(type) {
    const symbols = type.getProperties();
    const types = symbols.length > 0 ? this.#checker.getTypeOfSymbol(symbols) : [];
    return symbols.map(({ name }, i) => [name, types[i]]);
  }

  /** The place in `schemas` of the type, without its `undefined`. */
  idOf(given) {
    const constrained = given.flags & TypeFlags.Instantiable ? this.#checker.getBaseConstraintOfType(given) : given;
    const type = constrained && admitsUndefined(constrained) ? constrained.getNonNullableType() : constrained;
    if (!this.#ids.has(type?.id)) {
      // The place is taken first, for a type that refers to itself.
      const id = this.#add({ is: 'anything' });
      this.#ids.set(type?.id, id);
      if (type) this.schemas[id] = this.#schemaOf(type);
    }
    return this.#ids.get(type?.id);
  }

  #add(schema) {
    return this.schemas.push(schema) - 1;
  }

  #schemaOf(type) {
    const { flags } = type;
    if (flags & TypeFlags.Boolean) return { is: 'boolean' };
    if (type.isLiteralType()) return { is: 'literal', value: type.value };
    if (flags & TypeFlags.NumberLike) return { is: 'number' };
    if (flags & TypeFlags.StringLike) return { is: 'string' };
    if (!(flags & TypeFlags.StructuredType)) return { is: 'anything' };
    const name = [type.getAliasSymbol()?.name, type.getSymbol()?.name].find((each) => /^[A-Z]/.test(each ?? ''));
    if (type.isUnionType()) return { is: 'union', name, of: type.getTypes().map((member) => this.idOf(member)) };
    if (CLASSES.includes(name)) return { is: 'instance', of: name };
    if (WRAPPERS.includes(name)) return { ...this.schemas[this.idOf(this.#checker.getTypeArguments(type)[0])] };
    if (type.isTupleType()) return name === 'Vec3' ? { is: 'point' } : this.#tupleOf(type);
    if (type.getCallSignatures().length > 0) return { is: 'function' };
    const [index] = type.getIndexInfos();
    if (index)
      return { is: index.keyType.flags & TypeFlags.Number ? 'list' : 'record', of: this.idOf(index.valueType) };
    const fields = this.fieldsOf(type).map(([key, field]) => [key, this.idOf(field), admitsUndefined(field)]);
    const closed = name?.endsWith('Options') || (fields.every(([, , optional]) => optional) && name === 'Partial');
    return {
      is: 'object',
      name: type.getAliasTypeArguments().length ? undefined : name,
      fields,
      closed: closed || undefined,
    };
  }

  #tupleOf(type) {
    const { elementFlags, labeledElementDeclarations } = type.getTarget();
    const types = this.#checker.getTypeArguments(type);
    if (elementFlags.some((flags) => flags & ElementFlags.Variable)) return { is: 'list', of: this.idOf(types.at(-1)) };
    const labelOf = (i) => labeledElementDeclarations?.[i]?.resolve().name.text ?? '';
    return { is: 'tuple', items: types.map((item, i) => [labelOf(i), this.idOf(item), admitsUndefined(item)]) };
  }
}

const admitsUndefined = (type) =>
  type.isUnionType() && type.getTypes().some(({ flags }) => flags & TypeFlags.Undefined);
