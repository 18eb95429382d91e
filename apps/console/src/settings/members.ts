import { type Role, userSchema } from '@warren/contracts';
import { useAll, useCan, useSession } from '../api/index.ts';

/** Only an owner may make or change an owner, or an owner's keys, password and sessions. */
export function useMayManageRole(): (role: Role) => boolean {
  const canWrite = useCan('users:write');
  const { role: own } = useSession();
  return (role) => canWrite && (own === 'owner' || role !== 'owner');
}

/** The members, for a role that may list them, and whose keys and sessions it may manage. */
export function useMembers() {
  const { userId: own } = useSession();
  const { data: members = [] } = useAll('/users', userSchema, { enabled: useCan('users:read') });
  const mayManageRole = useMayManageRole();
  const memberOf = (userId: string) => members.find(({ id }) => id === userId);
  const mayManage = (userId: string) => userId === own || mayManageRole(memberOf(userId)?.role ?? 'owner');
  return { members, memberOf, mayManage };
}
