import { roles } from '@warren/contracts';
import fc from 'fast-check';
import { decide, evolve, initial } from './organisation.ts';

const stamp = { id: 'stamp', at: '2030-01-01T00:00:00.000Z', by: null, requestId: null };
const added = (userId, role) => ({ type: 'UserAdded', stamp, userId, email: `${userId}@x`, name: null, role });
const given = (...events) => events.reduce(evolve, initial());
const team = () => given(added('olga', 'owner'), added('adam', 'admin'));

it('records the whole profile after a change, and nothing if it is the same', () => {
  const change = { type: 'ChangeUser', actingAs: 'admin', userId: 'adam' };
  expect(decide(team(), { ...change, name: 'Adam' }, stamp)).toEqual([
    { type: 'UserChanged', stamp, userId: 'adam', email: 'adam@x', name: 'Adam', role: 'admin' },
  ]);
  expect(decide(team(), { ...change, role: 'admin' }, stamp)).toEqual([]);
});

it.each([
  ['Forbidden', 'admin', { type: 'AddUser', userId: 'new', email: 'new@x', name: null, role: 'owner' }],
  ['Forbidden', 'admin', { type: 'ChangeUser', userId: 'adam', role: 'owner' }],
  ['Forbidden', 'admin', { type: 'ChangeUser', userId: 'olga', name: 'Olga' }],
  ['Forbidden', 'admin', { type: 'RemoveUser', userId: 'olga' }],
  ['Conflict', 'owner', { type: 'ChangeUser', userId: 'olga', role: 'admin' }],
  ['Conflict', 'owner', { type: 'RemoveUser', userId: 'olga' }],
  ['Conflict', 'owner', { type: 'AddUser', userId: 'new', email: 'adam@x', name: null, role: 'user' }],
  ['Conflict', 'owner', { type: 'ChangeUser', userId: 'adam', email: 'olga@x' }],
  ['NotFound', 'owner', { type: 'RemoveUser', userId: 'nobody' }],
])('refuses with %s when an %s asks for %j', (code, actingAs, command) => {
  expect(() => decide(team(), { ...command, actingAs }, stamp)).toThrow(expect.objectContaining({ code }));
});

it('keeps an owner, and keeps addresses distinct, whatever is asked', () => {
  const command = fc.record({
    type: fc.constantFrom('AddUser', 'ChangeUser', 'RemoveUser'),
    userId: fc.constantFrom('olga', 'adam', '0', '1', '2'),
    email: fc.constantFrom('olga@x', 'adam@x', 'a@x', 'b@x'),
    role: fc.constantFrom(...roles),
    actingAs: fc.constantFrom('owner', 'admin'),
  });
  const property = fc.property(fc.array(command, { maxLength: 40, size: 'max' }), (commands) => {
    let state = team();
    commands.forEach((next, at) => {
      try {
        state = decide(state, next.type === 'AddUser' ? { ...next, userId: `${at}` } : next, stamp).reduce(
          evolve,
          state,
        );
      } catch (error) {
        if (error.name !== 'Refusal') throw error;
      }
      const users = [...state.users.values()];
      expect(users.map(({ role }) => role)).toContain('owner');
      expect(new Set(users.map(({ email }) => email)).size).toBe(users.length);
    });
  });
  fc.assert(property, { seed: 1 });
});
