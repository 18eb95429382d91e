import { putLlmConfig } from './llm-configs.ts';

const { credential, baseUrl, name } = putLlmConfig.request.shape;

it.each([
  [name, ['gpt-4.1', 'llama3:8b', 'meta-llama/Llama-3', 'claude@2025', 'ft:gpt_4+x']],
  [credential, ['OPENAI_API_KEY', 'key2', 'AZURE_OPENAI_GPT4O_PRODUCTION_KEY_2030', 'anthropicProductionKey']],
  [baseUrl, ['https://api.example.com', 'http://[::1]:8000/v1/', 'http://ollama:11434/v1', 'https://a.example/@team']],
])('accepts usual values %#', (schema, values) => {
  expect(values.filter((value) => !schema.safeParse(value).success)).toEqual([]);
});

it.each(['', '..', '/a', 'two words', 'a\n', 'é', 'a'.repeat(201)])('refuses the name %j', (given) => {
  expect(name.safeParse(given).success).toBe(false);
});

it.each([
  ['credential', 'sk-proj-hunter2'],
  ['credential', 'Bearer hunter2'],
  ['credential', `AIzaSy_hunter2_${'x_'.repeat(12)}`],
  ['credential', `gsk_hunter2${'aB3'.repeat(15)}`],
  ['credential', `hf_hunter${'aBc'.repeat(9)}`],
  ['credential', `hunter2${'0f'.repeat(12)}`],
  ['baseUrl', 'https://ada:hunter2@example.com/v1'],
  ['baseUrl', 'https://hunter2@example.com'],
  ['baseUrl', 'https:///ada:hunter2@example.com'],
  ['baseUrl', 'https://example.com/v1?key=hunter2'],
  ['baseUrl', 'https://example.com/#hunter2'],
  ['baseUrl', 'https://example.com/\0hunter2'],
  ['baseUrl', 'file:///hunter2'],
  ['baseUrl', 'hunter2.example/v1'],
])('refuses the %s %j without repeating it', (field, given) => {
  const { issues } = putLlmConfig.request.shape[field].safeParse(given).error;
  expect(issues).toHaveLength(1);
  expect(JSON.stringify(issues)).not.toContain('hunter');
});
