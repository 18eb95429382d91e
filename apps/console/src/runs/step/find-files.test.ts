import { findFiles } from './find-files.ts';

const idOf = (number) => `folder_0198c0de-0000-7000-8000-${String(number).padStart(12, '0')}`;
const urlOf = (number) => `https://warren.example/api/v1/blobs/${idOf(number)}`;

it('names each file once, by its own name or else its field', () => {
  const value = {
    request_s3_url: urlOf(1),
    files: [{ filename: 'cv.pdf', url: urlOf(2), again: urlOf(2) }],
    others: [`${urlOf(3)}/../../secrets`, 'javascript:alert(1)', 5, null],
  };
  expect([...findFiles(value)]).toEqual([
    [idOf(1), 'request_s3_url'],
    [idOf(2), 'cv.pdf'],
  ]);
});

it('stops at fifty', () => {
  expect(findFiles(Array.from({ length: 80 }, (_, at) => urlOf(at))).size).toBe(50);
});
