/** A form with each of the ten types. */
export const EVERY_FIELD = {
  formTitle: 'Speak at the spring meetup',
  description: 'Tell us about your talk. We reply within a week.',
  successMessage: 'Thank you. We will be in touch.',
  formFields: [
    { name: 'name', label: 'Full name', required: true, minLength: 2, placeholder: 'Ada Lovelace' },
    { name: 'email', type: 'email', required: true },
    { name: 'phone', type: 'tel', description: 'Only for the day itself.' },
    { name: 'website', type: 'url' },
    { name: 'topic', type: 'select', required: true, options: ['Queues', { value: 'db', label: 'Databases' }] },
    { name: 'minutes', type: 'number', min: 5, max: 45 },
    { name: 'day', label: 'Preferred day', type: 'date' },
    { name: 'summary', type: 'textarea', maxLength: 100 },
    { name: 'slides', type: 'file', accept: ['.pdf', '.txt'] },
    { name: 'recording', label: 'You may record the talk and publish the video afterwards', type: 'boolean' },
  ],
};

export const ANSWERS = {
  name: 'Ada Łovelace',
  email: 'ada@example.com',
  phone: '+44 20 7946 0000',
  website: 'https://example.com/ada',
  minutes: '20.5',
  day: '2027-04-01',
  summary: '\nTwo\nlines',
};

export async function fillIn(page, changes = {}) {
  for (const [name, value] of Object.entries({ ...ANSWERS, ...changes })) await page.fill(`[name=${name}]`, value);
  await page.getByLabel('Topic').selectOption('Databases');
  await page.getByLabel('You may record').check();
  await page
    .getByLabel('Slides')
    .setInputFiles({ name: 'señal-表.txt', mimeType: 'text/plain', buffer: Buffer.from('abc') });
}
