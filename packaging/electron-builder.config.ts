import type { Configuration } from 'electron-builder';

export default {
  appId: 'org.lkup.lkup',
  directories: { output: 'release', buildResources: 'packaging' },
  icon: 'packaging/icon.png',
  files: ['dist', 'LICENSE'],
  // The one native package, kerberos, uses Node-API, so the build from `npm run kerberos` fits Electron too.
  npmRebuild: false,
  publish: null,
  electronFuses: {
    runAsNode: false,
    enableNodeOptionsEnvironmentVariable: false,
    enableNodeCliInspectArguments: false,
    enableCookieEncryption: true,
    enableEmbeddedAsarIntegrityValidation: true,
    onlyLoadAppFromAsar: true,
    grantFileProtocolExtraPrivileges: false,
    // Changing a fuse breaks the signature without which Apple silicon runs nothing.
    resetAdHocDarwinSignature: true,
  },
  protocols: { name: 'LDAP URL', schemes: ['ldap', 'ldaps'] },
  fileAssociations: { ext: 'ldif', name: 'LDIF file', mimeType: 'text/x-ldif', role: 'Editor' },
  linux: {
    target: ['AppImage', 'deb'],
    category: 'Network',
    maintainer: 'The lkup authors',
    syncDesktopName: true,
  },
  mac: { target: { target: 'dmg', arch: ['arm64', 'x64'] }, category: 'public.app-category.developer-tools' },
  win: { target: 'nsis' },
  // The installer registers file types only when it installs for the whole machine.
  nsis: { oneClick: false, perMachine: true, allowToChangeInstallationDirectory: true },
} satisfies Configuration;
