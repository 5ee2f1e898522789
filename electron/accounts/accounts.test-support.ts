import { beforeAll } from 'vitest';
import { LOCKOUT_LDIF, replacingLdif, WITH_PPOLICY } from '../../e2e/servers/password-policies.ts';
import { describeOn } from '../servers.test-support.ts';

export const NEW_PASSWORD = 'Fresh-s3cret';
const USUAL_METHOD = { openldap: 'password-modify', ds389: 'password-modify', samba: 'unicode-pwd' };

let people = 0;

/** Runs a suite on a server that locks accounts. Each test makes the people that it needs. */
export function describeAccounts(choice, suite, options = WITH_PPOLICY) {
  const withPeople = (on) => {
    beforeAll(() => options.database && on.tools?.modify(LOCKOUT_LDIF[on.kind]));
    on.set = (dn, values) => on.tools.modify(replacingLdif(dn, values));
    on.person = (more) => {
      const dn = on.team.dn(`cn=Person ${++people}`, on.team.people);
      on.tools.modify(on.team.personLdif(dn, `person${people}`, more));
      return dn;
    };
    on.lock = (dn) => ['wrong', 'again'].map((password) => on.tools.bind(dn, password));
    on.open = async (more) => {
      const session = await on.session(more);
      const { call } = session;
      const select = (dns) => ({ dns: [dns].flat() });
      return {
        ...session,
        act: (action, dns) => call.stageAccountAction({ selection: select(dns), action }),
        options: (dns) => call.passwordOptions({ selection: select(dns) }),
        setPassword: (dns, request) =>
          call.stagePassword({
            selection: select(dns),
            method: USUAL_METHOD[on.kind],
            password: NEW_PASSWORD,
            ...request,
          }),
        state: (dn) => call.accountState({ dn }),
        kinds: async (dn) => (await call.accountState({ dn })).conditions.map(({ kind }) => kind),
        lines: async () => (await session.steps()).map(({ lines }) => lines.map(({ text }) => text)),
        /** What Verify has to say. */
        verify: async (dn, password) => {
          const { kind, warnings, problem } = await call.verifyPassword({ dn, password });
          return kind === 'refused' ? problem.message : [kind, ...(warnings ?? [])].join(': ');
        },
      };
    };
    suite(on);
  };
  describeOn(choice, withPeople, options);
}
