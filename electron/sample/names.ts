/** Each name as it is written, and after a slash in ASCII where that differs. */
interface NameGroup {
  language: string;
  given: string;
  family: string;
  familyFirst?: boolean;
}

const GROUPS: NameGroup[] = [
  {
    language: 'en',
    given: 'Alice Ben Clara Daniel Erin Frank Grace Henry Isla Jack Kemi Liam Maya Noah Olivia Priya',
    family: "Abbott Adeyemi Baker Carter Evans Foster Hughes Okafor O'Neill/ONeill Patel Quinn Reed Walsh Young",
  },
  {
    language: 'sv',
    given: 'Björn/Bjorn Ebba Göran/Goran Linnéa/Linnea Måns/Mans Saga Örjan/Orjan',
    family: 'Åkesson/Akesson Holm Lindqvist Nyström/Nystrom Sjöberg/Sjoberg Wallin',
  },
  {
    language: 'es',
    given: 'Ángel/Angel Carmen Inés/Ines José/Jose Lucía/Lucia Raúl/Raul',
    family: 'Álvarez/Alvarez García/Garcia Ibáñez/Ibanez Muñoz/Munoz Peña/Pena Torres',
  },
  {
    language: 'de',
    given: 'Anke Dörte/Dorte Jürgen/Jurgen Katrin Lukas Uwe',
    family: 'Bauer Köhler/Kohler Müller/Muller Schäfer/Schafer Vogel Weiß/Weiss',
  },
  {
    language: 'uk',
    given: 'Андрій/Andrii Дарина/Daryna Олена/Olena Тарас/Taras Юлія/Yuliia',
    family: 'Бондаренко/Bondarenko Коваль/Koval Мельник/Melnyk Ткаченко/Tkachenko',
  },
  {
    language: 'el',
    given: 'Γιώργος/Giorgos Νίκος/Nikos Στέλιος/Stelios Κώστας/Kostas',
    family: 'Γεωργίου/Georgiou Νικολάου/Nikolaou Δημητρίου/Dimitriou',
  },
  {
    language: 'ar',
    given: 'ليلى/Layla عمر/Omar فاطمة/Fatima يوسف/Yusuf',
    family: 'حداد/Haddad فاروق/Farouk منصور/Mansour',
  },
  {
    language: 'ja',
    given: '陽菜/Hina 健太/Kenta 美咲/Misaki 大輔/Daisuke',
    family: '中村/Nakamura 田中/Tanaka 山本/Yamamoto',
    familyFirst: true,
  },
  { language: 'zh', given: '伟/Wei 芳/Fang 静/Jing 磊/Lei', family: '陈/Chen 王/Wang 刘/Liu', familyFirst: true },
];

export interface PersonName {
  uid: string;
  full: string;
  given: string;
  family: string;
  ascii: string;
  language: string;
}

function spellings(list: string): { written: string; ascii: string }[] {
  return list.split(' ').map((name) => {
    const [written = '', ascii = written] = name.split('/');
    return { written, ascii };
  });
}

/** Invented people: every pairing of a given and a family name within a language. */
export function personNames(): PersonName[] {
  return GROUPS.flatMap(({ language, familyFirst, ...lists }) =>
    spellings(lists.family).flatMap((family) =>
      spellings(lists.given).map((given) => ({
        uid: `${given.ascii[0]}${family.ascii}`.toLowerCase(),
        full: familyFirst ? `${family.written}${given.written}` : `${given.written} ${family.written}`,
        given: given.written,
        family: family.written,
        ascii: `${given.ascii} ${family.ascii}`,
        language,
      })),
    ),
  );
}
