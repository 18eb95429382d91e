import { newImageName } from './image-name.ts';

it.each([
  ['localhost:5000', 'shop', 'localhost:5000/shop'],
  ['https://GHCR.io/Acme/apps/', ' Café -- Menü! ', 'ghcr.io/acme/apps/cafe-menu'],
  ['[::1]:5000', '商店', '[::1]:5000/app'],
])('names the image in %s for %j', (registry, name, repository) => {
  const image = newImageName(registry, name, new Date('2030-01-31T12:34:56Z'));
  expect(image.slice(0, -8)).toBe(`${repository}:20300131123456-`);
});

it('gives two builds in one second different tags', () => {
  const now = new Date();
  expect(newImageName('a.io', 'b', now)).not.toBe(newImageName('a.io', 'b', now));
});

it.each(['--all', 'user:password@a.io', 'a.io/b:tag', 'a b'])('refuses the registry %j', (registry) => {
  expect(() => newImageName(registry, 'shop')).toThrow('The registry must be like');
});
