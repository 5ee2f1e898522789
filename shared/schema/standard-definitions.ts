/** OID, names, then traits: a word that standard-schema.ts explains, a syntax's number, or ^ and a supertype. */
export const STANDARD_ATTRIBUTES = `
x500.0 objectClass oid
x500.1 aliasedObjectName dn single
x500.3 cn/commonName ^name
x500.4 sn/surname ^name
x500.5 serialNumber printable
x500.6 c/countryName ^name 11 single
x500.7 l/localityName ^name
x500.8 st/stateOrProvinceName ^name
x500.9 street/streetAddress text
x500.10 o/organizationName ^name
x500.11 ou/organizationalUnitName ^name
x500.12 title ^name
x500.13 description text
x500.14 searchGuide 25
x500.15 businessCategory text
x500.16 postalAddress address
x500.17 postalCode text
x500.18 postOfficeBox text
x500.19 physicalDeliveryOfficeName text
x500.20 telephoneNumber phone
x500.21 telexNumber 52
x500.22 teletexTerminalIdentifier 51
x500.23 facsimileTelephoneNumber/fax 22
x500.24 x121Address digits
x500.25 internationalISDNNumber digits
x500.26 registeredAddress ^postalAddress
x500.27 destinationIndicator printable
x500.28 preferredDeliveryMethod 14 single
x500.31 member ^distinguishedName
x500.32 owner ^distinguishedName
x500.33 roleOccupant ^distinguishedName
x500.34 seeAlso ^distinguishedName
x500.35 userPassword bytes
x500.36 userCertificate 8
x500.41 name text
x500.42 givenName/gn ^name
x500.43 initials ^name
x500.44 generationQualifier ^name
x500.45 x500UniqueIdentifier bits
x500.49 distinguishedName dn
x500.50 uniqueMember dn-uid
cosine.1 uid/userid text
cosine.3 mail/rfc822Mailbox ascii
cosine.4 info text
cosine.5 drink text
cosine.6 roomNumber text
cosine.7 photo 23
cosine.9 host text
cosine.10 manager dn
cosine.20 homePhone phone
cosine.21 secretary dn
cosine.25 dc/domainComponent ascii single
cosine.37 associatedDomain ascii
cosine.38 associatedName dn
cosine.39 homePostalAddress address
cosine.40 personalTitle text
cosine.41 mobile phone
cosine.42 pager phone
cosine.43 co text
cosine.55 audio 4
cosine.60 jpegPhoto 28
inetorg.1 carLicense text
inetorg.2 departmentNumber text
inetorg.3 employeeNumber text single
inetorg.4 employeeType text
inetorg.39 preferredLanguage text single
inetorg.40 userSMIMECertificate 5
inetorg.216 userPKCS12 5
inetorg.241 displayName text single
1.3.6.1.4.1.250.1.57 labeledURI exact
nis.0 uidNumber integer single
nis.1 gidNumber integer single
nis.2 gecos ascii single
nis.3 homeDirectory ascii-exact-whole single
nis.4 loginShell ascii-exact-whole single
nis.5 shadowLastChange integer single
nis.6 shadowMin integer single
nis.7 shadowMax integer single
nis.8 shadowWarning integer single
nis.9 shadowInactive integer single
nis.10 shadowExpire integer single
nis.11 shadowFlag integer single
nis.12 memberUid ascii-exact
nis.19 ipHostNumber ascii-whole
nis.22 macAddress ascii-whole
2.5.18.1 createTimestamp time single kept
2.5.18.2 modifyTimestamp time single kept
2.5.18.3 creatorsName dn single kept
2.5.18.4 modifiersName dn single kept
2.5.18.9 hasSubordinates boolean single kept
2.5.18.10 subschemaSubentry dn single kept
2.5.21.9 structuralObjectClass oid single kept
1.3.6.1.1.20 entryDN dn single kept
1.3.6.1.1.16.4 entryUUID uuid single kept
1.2.840.113556.1.2.102 memberOf dn kept
`;

const CONTACT =
  'x121Address registeredAddress destinationIndicator preferredDeliveryMethod telexNumber teletexTerminalIdentifier telephoneNumber ' +
  'internationalISDNNumber facsimileTelephoneNumber street postOfficeBox postalCode postalAddress physicalDeliveryOfficeName st l';
const ORGANIZATION = `userPassword searchGuide seeAlso businessCategory ${CONTACT} description`;
const GROUP = 'cn! businessCategory seeAlso owner ou o description';
const INTERNET_PERSON =
  'audio businessCategory carLicense departmentNumber displayName employeeNumber employeeType givenName homePhone homePostalAddress ' +
  'initials jpegPhoto labeledURI mail manager mobile o pager photo roomNumber secretary uid userCertificate x500UniqueIdentifier ' +
  'preferredLanguage userSMIMECertificate userPKCS12';

/** OID, name, superior, type, then attributes; ! marks a required one. */
export const STANDARD_CLASSES = `
x500class.0 top - abstract objectClass!
x500class.1 alias top structural aliasedObjectName!
x500class.2 country top structural c! searchGuide description
x500class.3 locality top structural street seeAlso searchGuide st l description
x500class.4 organization top structural o! ${ORGANIZATION}
x500class.5 organizationalUnit top structural ou! ${ORGANIZATION}
x500class.6 person top structural sn! cn! userPassword telephoneNumber seeAlso description
x500class.7 organizationalPerson person structural title ou ${CONTACT}
x500class.8 organizationalRole top structural cn! seeAlso roleOccupant ou description ${CONTACT}
x500class.9 groupOfNames top structural member! ${GROUP}
x500class.11 applicationProcess top structural cn! seeAlso ou l description
x500class.14 device top structural cn! serialNumber seeAlso owner ou o l description
x500class.17 groupOfUniqueNames top structural uniqueMember! ${GROUP}
1.3.6.1.4.1.1466.101.120.111 extensibleObject top auxiliary
1.3.6.1.4.1.1466.344 dcObject top auxiliary dc!
1.3.6.1.1.3.1 uidObject top auxiliary uid!
2.16.840.1.113730.3.2.2 inetOrgPerson organizationalPerson structural ${INTERNET_PERSON}
cosineclass.5 account top structural uid! description seeAlso l o ou host
cosineclass.7 room top structural cn! roomNumber description seeAlso telephoneNumber
cosineclass.13 domain top structural dc! associatedName o ${ORGANIZATION}
cosineclass.17 domainRelatedObject top auxiliary associatedDomain!
cosineclass.19 simpleSecurityObject top auxiliary userPassword!
nisclass.0 posixAccount top auxiliary cn! uid! uidNumber! gidNumber! homeDirectory! userPassword loginShell gecos description
nisclass.1 shadowAccount top auxiliary uid! userPassword shadowLastChange shadowMin shadowMax shadowWarning shadowInactive shadowExpire shadowFlag description
nisclass.2 posixGroup top structural cn! gidNumber! userPassword memberUid description
nisclass.6 ipHost top auxiliary cn! ipHostNumber! l description manager
nisclass.11 ieee802Device top auxiliary macAddress
`;
