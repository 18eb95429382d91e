import fc from 'fast-check';
import { joinDocuments, splitDocuments } from './documents.ts';

it.each([
  '',
  '# nothing\n',
  'name: a',
  '---\nname: a\n...\n',
  'name: a\n---\n# more to come\n',
  'a: |\n  ---\n---b: 1\n',
])('leaves %j whole', (source) => {
  expect(splitDocuments(source)).toEqual([{ source, offset: 0 }]);
});

it('knows the line at which each document begins', () => {
  expect(splitDocuments('a: 1\n---\n\nb: 2\n--- {c: 3}\n...\nd: 4')).toEqual([
    { source: 'a: 1\n', offset: 0 },
    { source: '\nb: 2\n', offset: 2 },
    { source: '--- {c: 3}\n', offset: 4 },
    { source: 'd: 4', offset: 6 },
  ]);
});

it('splits what it joined into the same documents', () => {
  const head = fc.constantFrom('', '# note\n', '---\n', '# note\n---\n', '%YAML 1.2\n---\n', '--- # note\n');
  const body = fc.constantFrom('name: a\n', '{"name":"b"}\n', 'text: |+\n  ---\n  ...\n\n', 'a: 1\n# end\n');
  const source = fc.tuple(head, body).map((parts) => parts.join(''));
  fc.assert(
    fc.property(fc.array(source, { minLength: 1 }), (sources) => {
      expect(splitDocuments(joinDocuments(sources)).map((document) => document.source)).toEqual(sources);
    }),
    { seed: 1 },
  );
});
