import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';

export interface Certificates {
  caFile: string;
  certificateFile: string;
  keyFile: string;
}

const openssl = (folder: string, command: string): string =>
  execFileSync('openssl', command.split(' '), { cwd: folder, stdio: 'pipe', encoding: 'utf8' });

function create(folder: string, name: string, more: string): void {
  openssl(
    folder,
    `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 30 -keyout ${name}.key -out ${name}.pem ${more}`,
  );
}

const SIGNED = '-CA ca.pem -CAkey ca.key -addext basicConstraints=CA:FALSE';
export const KEY_PASSPHRASE = 'open-sesame';

export const fingerprintOf = (file: string): string =>
  openssl(path.dirname(file), `x509 -in ${path.basename(file)} -noout -fingerprint -sha256`)
    .replace(/.*=/, '')
    .trim();

/** Beside the authority: client.pem for `CN=client`, its key as client.key and encrypted as locked.key, and both as client.p12. */
export function issueClientCertificate(folder: string): void {
  create(folder, 'client', `-subj /CN=client ${SIGNED}`);
  openssl(folder, `pkey -in client.key -aes256 -passout pass:${KEY_PASSPHRASE} -out locked.key`);
  openssl(folder, `pkcs12 -export -in client.pem -inkey client.key -passout pass:${KEY_PASSPHRASE} -out client.p12`);
}

/** A throw-away authority, and a server certificate from it for `names`. */
export function issueCertificates(folder: string, names = 'DNS:localhost,IP:127.0.0.1'): Certificates {
  create(folder, 'ca', '-subj /CN=lkup-test-ca');
  create(folder, 'server', `-subj /CN=lkup-test ${SIGNED} -addext subjectAltName=${names}`);
  const file = (name: string): string => path.join(folder, name);
  return { caFile: file('ca.pem'), certificateFile: file('server.pem'), keyFile: file('server.key') };
}

/** From the authority in `folder`, for 127.0.0.1. Only `openssl ca` takes dates in the past in every version. */
export function issueExpiredCertificate(folder: string): { cert: string; key: string } {
  const settings =
    'database=index\nnew_certs_dir=.\nrand_serial=yes\ncopy_extensions=copy\npolicy=any\nx509_extensions=bare\n[bare]\nauthorityKeyIdentifier=none\n[any]\nCN=supplied';
  writeFileSync(path.join(folder, 'ca.cnf'), `[ca]\ndefault_ca=own\n[own]\n${settings}\n`);
  writeFileSync(path.join(folder, 'index'), '');
  openssl(folder, 'req -new -key server.key -subj /CN=old -addext subjectAltName=IP:127.0.0.1 -out old.csr');
  const dates = '-startdate 20200101000000Z -enddate 20210101000000Z';
  return {
    cert: openssl(
      folder,
      `ca -batch -notext -config ca.cnf -md sha256 -cert ca.pem -keyfile ca.key ${dates} -in old.csr`,
    ),
    key: readFileSync(path.join(folder, 'server.key'), 'utf8'),
  };
}
