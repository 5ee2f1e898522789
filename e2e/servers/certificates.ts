import { execFileSync } from 'node:child_process';
import path from 'node:path';

export interface Certificates {
  caFile: string;
  certificateFile: string;
  keyFile: string;
}

/** A throw-away authority, and a server certificate from it for `names`. */
export function issueCertificates(folder: string, names = 'DNS:localhost,IP:127.0.0.1'): Certificates {
  const create = (name: string, more: string): void => {
    const command = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 30 -keyout ${name}.key -out ${name}.pem ${more}`;
    execFileSync('openssl', command.split(' '), { cwd: folder, stdio: 'pipe' });
  };
  create('ca', '-subj /CN=lkup-test-ca');
  create(
    'server',
    `-subj /CN=lkup-test -CA ca.pem -CAkey ca.key -addext subjectAltName=${names} -addext basicConstraints=CA:FALSE`,
  );
  const file = (name: string): string => path.join(folder, name);
  return { caFile: file('ca.pem'), certificateFile: file('server.pem'), keyFile: file('server.key') };
}
