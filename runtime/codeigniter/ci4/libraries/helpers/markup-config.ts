import { PhpArray, arr, describe, type Mixed } from '../../../../php/core.js';

const W3C = 'http://www.w3.org';
const MATH_AND_SVG = ['XHTML 1.1 plus MathML 2.0 plus SVG 1.1', '2002/04/xhtml-math-svg/xhtml-math-svg'] as const;

function declaration(root: string, name: string, path: string): string {
  return `<!DOCTYPE ${root} PUBLIC "-//W3C//DTD ${name}//EN" "${W3C}/${path}.dtd">`;
}

export class DocTypesConfig {
  list: Mixed = arr({
    xhtml11: declaration('html', 'XHTML 1.1', 'TR/xhtml11/DTD/xhtml11'),
    'xhtml1-strict': declaration('html', 'XHTML 1.0 Strict', 'TR/xhtml1/DTD/xhtml1-strict'),
    'xhtml1-trans': declaration('html', 'XHTML 1.0 Transitional', 'TR/xhtml1/DTD/xhtml1-transitional'),
    'xhtml1-frame': declaration('html', 'XHTML 1.0 Frameset', 'TR/xhtml1/DTD/xhtml1-frameset'),
    'xhtml-basic11': declaration('html', 'XHTML Basic 1.1', 'TR/xhtml-basic/xhtml-basic11'),
    html5: '<!DOCTYPE html>',
    'html4-strict': declaration('HTML', 'HTML 4.01', 'TR/html4/strict'),
    'html4-trans': declaration('HTML', 'HTML 4.01 Transitional', 'TR/html4/loose'),
    'html4-frame': declaration('HTML', 'HTML 4.01 Frameset', 'TR/html4/frameset'),
    mathml1: `<!DOCTYPE math SYSTEM "${W3C}/Math/DTD/mathml1/mathml.dtd">`,
    mathml2: declaration('math', 'MathML 2.0', 'Math/DTD/mathml2/mathml2'),
    svg10: declaration('svg', 'SVG 1.0', 'TR/2001/REC-SVG-20010904/DTD/svg10'),
    svg11: declaration('svg', 'SVG 1.1', 'Graphics/SVG/1.1/DTD/svg11'),
    'svg11-basic': declaration('svg', 'SVG 1.1 Basic', 'Graphics/SVG/1.1/DTD/svg11-basic'),
    'svg11-tiny': declaration('svg', 'SVG 1.1 Tiny', 'Graphics/SVG/1.1/DTD/svg11-tiny'),
    'xhtml-math-svg-xh': declaration('html', ...MATH_AND_SVG),
    'xhtml-math-svg-sh': declaration('svg:svg', ...MATH_AND_SVG),
    'xhtml-rdfa-1': declaration('html', 'XHTML+RDFa 1.0', 'MarkUp/DTD/xhtml-rdfa-1'),
    'xhtml-rdfa-2': declaration('html', 'XHTML+RDFa 1.1', 'MarkUp/DTD/xhtml-rdfa-2'),
  });
  html5: Mixed = true;

  static {
    describe(this, { name: 'Config\\DocTypes' });
  }
}

/** Latin letters that are not a plain letter with marks, or that are spelled with two. */
const SPELLED =
  'ä:ae æ:ae ǽ:ae ö:oe œ:oe ü:ue Ä:Ae Ü:Ue Ö:Oe Æ:AE Ǽ:AE Œ:OE ß:ss Ĳ:IJ ĳ:ij ØǾ:O øǿº:o ª:a ÐĐ:Dj ðđ:dj ŁĿ:L łŀ:l Ħ:H ħ:h ı:i Ŧ:T ŧ:t ſ:s ƒ:f';

function latinLetters(): PhpArray {
  const pairs = SPELLED.split(' ').map((pair) => pair.split(':'));
  for (let code = 0xc0; code < 0x1f00; code = code === 0x21f ? 0x1ea0 : code + 1) {
    const letter = String.fromCharCode(code);
    const [plain] = letter.normalize('NFD');
    if (/[a-z]/i.test(plain) && !SPELLED.includes(letter)) pairs.push([letter, plain]);
  }
  return PhpArray.fromEntries(pairs.map(([letters, plain]) => [`/${[...letters].join('|')}/`, plain]));
}

export class ForeignCharactersConfig {
  characterList: Mixed = latinLetters();

  static {
    describe(this, { name: 'Config\\ForeignCharacters' });
  }
}
