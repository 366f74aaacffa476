/** What terminals send that is no key. */
export const REPORTS = [
  ...['\x1b]11;rgb:3030/3434/4646\x07', '\x1b]4;1;rgb:cd/00/00\x1b\\', '\x1b]ltitle\x1b\\'],
  `\x1b]52;c;${'QUJD'.repeat(40)}\x07`,
  ...['\x1bP>|XTerm(379)\x1b\\', '\x1bP1$r0m\x1b\\', '\x1bP1+r544e=78\x1b\\', '\x1bP!|0000\x1b\\'],
  ...['\x1b_Gi=31;OK\x1b\\', '\x1b^private\x1b\\', '\x1bXstring\x1b\\'],
  ...['\x1b[?64;1;2;6;9;15;16;17;18;21;22;28c', '\x1b[>41;379;0c', '\x1b[0n', '\x1b[12;40R'],
  ...[
    '\x1b[?2004;1$y',
    '\x1b[4;2$y',
    '\x1b[8;24;80t',
    '\x1b[?1u',
    '\x1b[?997;1n',
    '\x1b[I',
    '\x1b[O',
  ],
  ...['\x1b[<0;10;5M', '\x1b[<0;10;5m', '\x1b[32;10;5M', '\x1b[M *%', '\x1b[97;1:3u'],
  ...[
    '\x9b?62;1c',
    Buffer.from('\x9b12;40R', 'latin1'),
    Buffer.from('\x9d11;rgb:0/0/0\x9c', 'latin1'),
  ],
];
