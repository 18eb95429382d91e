/**
 * Runs inside the sandbox before the user's code, and gives the function that runs that. It is handed the host's
 * functions, which take and give only text, and keeps them out of the code's reach.
 */
export const PRELUDE = String.raw`(setup, read, markIntegers, log) => {
  const { parse, stringify } = JSON;
  const { names, nodeIds, mark } = parse(setup);

  // A large integer passes through the built-in JSON as text that starts with a random mark.
  const marked = new RegExp('"' + mark + '(-?\\d+)"', 'g');
  Object.defineProperty(BigInt.prototype, 'toJSON', { value() { return mark + this; }, writable: true });
  const write = (JSON.stringify = (...given) => {
    const text = stringify(...given);
    return text?.includes(mark) ? text.replace(marked, '$1') : text;
  });
  const parseMarked = (text, reviver) => {
    if (!text.includes(mark)) return parse(text, reviver);
    return parse(text, function (key, given) {
      const value = typeof given === 'string' && given.startsWith(mark) ? BigInt(given.slice(mark.length)) : given;
      return reviver ? reviver.call(this, key, value) : value;
    });
  };
  JSON.parse = (text, reviver) => {
    if (!/\d{16}/.test(text)) return parse(text, reviver);
    // Only valid JSON can be marked.
    parse(text);
    return parseMarked(parse(markIntegers(stringify(String(text)))), reviver);
  };

  // A value is copied in only when it is first read.
  const values = new Map();
  const offer = (holder, key, name = key) =>
    Object.defineProperty(holder, key, {
      configurable: true,
      enumerable: true,
      get: () => (values.has(name) ? values : values.set(name, parseMarked(read(name)))).get(name),
      set: (value) => values.set(name, value),
    });

  const show = (value) => {
    try {
      const isError = value instanceof Error;
      return typeof value === 'object' && !isError ? write(value) : String(value);
    } catch {
      return '[a value that cannot be shown]';
    }
  };
  const print = (...given) => log(stringify(given.map(show).join(' ')));
  globalThis.console = { log: print, info: print, warn: print, error: print, debug: print };
  globalThis.nodes = {};
  for (const id of nodeIds) offer(nodes, id);
  // It is read under a name that no node can have.
  offer(globalThis, 'input', '');
  for (const name of names) if (!(name in globalThis)) offer(globalThis, name);

  return {
    run: async (body) => write(await body()) ?? 'null',
    describe: (thrown) => stringify({ message: show(thrown), stack: thrown instanceof Error ? String(thrown.stack) : '' }),
  };
}`;
