import { loop, set, startExecutor } from '../../../test-support/executor.ts';
import { failureOf, perform } from '../test-support/perform.ts';
import { codeNode } from './code.ts';

let executor;
beforeAll(async () => {
  executor = await startExecutor();
});
afterAll(() => executor.stop());

const js = (code, settings = {}, context = {}) => perform(codeNode, { code, ...settings }, context);
const node = (code, config = {}, fields = {}) => ({ id: 'js', type: 'code', config: { code, ...config }, ...fields });

it("sees its input and the run's values, and is never a template", async () => {
  executor.vars.REGION = 'north';
  const code = `const shadowed = await Promise.resolve('{{ trigger.n }}');
    return [input, trigger.n, vars.REGION, execution.id, order.total, nodes['the-rest'], item, index, shadowed, typeof secrets];`;
  const earlier = [set('order', { total: 3 }), set('the-rest', 4), set('shadowed', 5)];
  const each = loop('each', { items: ['a'] }, [node(code, { input: { n: '{{ trigger.n | plus: 1 }}' } })]);
  const run = await executor.run([...earlier, each], { n: 1 });
  expect(run.nodes.each.output.results).toEqual([
    [{ n: 2 }, 1, 'north', run.id, 3, 4, 'a', 0, '{{ trigger.n }}', 'undefined'],
  ]);
});

it('keeps large integers and odd text', async () => {
  const input = { id: 9007199254740993n, digits: '9007199254740993', text: 'x\0\ud83d"', ['__proto__']: 1 };
  const code = `return [input, input.id + 2n, JSON.stringify({ id: input.id }), JSON.parse('[-9007199254740993, 0.12345678901234568]')]`;
  expect(await js(code, { input })).toEqual([
    input,
    9007199254740995n,
    '{"id":9007199254740993}',
    [-9007199254740993n, 0.12345678901234568],
  ]);
  expect(await js('// Nothing')).toBeNull();
});

it('reaches neither the host nor an earlier run', async () => {
  await js('globalThis.left = Object.prototype.left = 1');
  const names = ['process', 'require', 'fetch', 'setTimeout', 'std', 'os', 'WebAssembly', 'left'];
  const code = `return input.filter((name) => console.log.constructor('return typeof ' + name)() !== 'undefined')`;
  expect(await js(code, { input: names })).toEqual([]);
  expect(await failureOf(js('await import("node:fs")'))).toMatchObject({ code: 'CodeError' });
});

it('gives the line, the stack and the log of a failure, with secrets masked', async () => {
  executor.setSecret('KEY', 'a-long-secret');
  const code =
    'console.log("key", { input });\nfunction total(order) {\n  return order.total;\n}\nreturn 1 + total(null);';
  const { error } = (await executor.run([node(code, { input: '{{ secrets.KEY }}' })])).nodes.js;
  expect(error).toMatchObject({
    code: 'CodeError',
    message: "TypeError: cannot read property 'total' of null (line 3)",
    details: {
      line: 3,
      stack: expect.stringMatching(/at total \(code:3:\d+\)\n.*code:5:/),
      logs: ['key {"input":"[secret KEY]"}'],
    },
  });
});

it.each([
  ['1;\nlet = = 1', /^SyntaxError.*\(line 2\)$/],
  ['throw "plain"', /^plain$/],
  ['await new Promise(() => {})', /nothing can settle/],
  ['const a = {}; a.a = a; return a', /circular/],
])('fails for %j', async (code, message) => {
  expect(await failureOf(js(code))).toMatchObject({
    code: 'CodeError',
    message: expect.stringMatching(message),
    retryable: false,
  });
});

it.each([
  ['time limit of 100 ms', 'for (;;) try { for (;;); } catch {}', { timeoutMs: 100 }],
  [
    'time limit of 100 ms',
    'const again = () => Promise.resolve().then(again).catch(again); await again()',
    { timeoutMs: 100, memoryMb: 256 },
  ],
  ['time limit of 100 ms', 'return Array.prototype.indexOf.call({ length: 2 ** 50 }, 1)', { timeoutMs: 100 }],
  ['memory limit of 16 MB', 'const all = []; for (;;) all.push({ n: all.length })', { memoryMb: 16 }],
  ['memory limit of 64 MB', 'const all = []; for (;;) all.push(new Uint8Array(1e6))', {}],
  ['memory limit of 16 MB', 'return input.length', { memoryMb: 16, input: 'x'.repeat(12e6) }],
  ['stack limit', 'const deeper = () => 1 + deeper(); deeper()', {}],
  ['stack limit', 'JSON.parse("[".repeat(1e6))', {}],
  ['output limit', 'return "x".repeat(17e6)', { memoryMb: 256, timeoutMs: 20_000 }],
  ['limit of 100 levels', 'let a = []; for (let n = 0; n < 200; n++) a = [a]; return a', {}],
])('names its %s: %s', async (limit, code, settings) => {
  expect(await failureOf(js(code, settings))).toMatchObject({
    code: 'LimitExceeded',
    message: expect.stringContaining(limit),
  });
  expect(await js('return 1')).toBe(1);
});

it('keeps only the end of a long log', async () => {
  const { details } = await failureOf(
    js('for (let n = 1; n <= 1000; n++) console.log(n); console.log("x".repeat(5000)); throw 1'),
  );
  expect(details.logs).toHaveLength(51);
  expect([details.logs[0], ...details.logs.slice(-2)]).toEqual([
    '[951 earlier lines]',
    '1000',
    '[a line of 5000 characters]',
  ]);
});

it("ends at the step's timeout, and holds up no other run", async () => {
  const busy = await executor.start(
    await executor.deploy([node('for (;;);', { timeoutMs: 60_000 }, { timeoutSeconds: 2 })]),
  );
  expect(await Promise.all([1, 2, 3, 4, 5, 6].map((input) => js('return input', { input })))).toEqual([
    1, 2, 3, 4, 5, 6,
  ]);
  expect((await executor.ended(busy)).nodes.js.error.code).toMatch(/^Timeout/);
});
