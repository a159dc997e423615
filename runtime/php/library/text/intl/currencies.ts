import { remembered } from './locale-ids.js';

/** ISO 4217 codes and their regions. A code alone belongs to the region of its first two letters. */
const REGIONS = `
AED AFN ALL AMD ANG:CW,SX AOA ARS AUD:AU,CC,CX,HM,KI,NF,NR,TV AWG AZN BAM BBD BDT BGN BHD BIF BMD BND BOB BRL BSD BTN
BUK BWP BYN BZD CAD CDF CHF:CH,LI CLP CNY COP CRC CSD CUP CVE CZK DDM DJF DKK:DK,FO,GL DOP DZD EGP ERN ETB
EUR:AD,AT,AX,BE,BL,CY,DE,EA,EE,ES,EU,FI,FR,GF,GP,GR,HR,IC,IE,IT,LT,LU,LV,MC,ME,MF,MQ,MT,NL,PM,PT,RE,SI,SK,SM,TF,VA,XK,YT
FJD FKP GBP:GB,GG,GS,IM,JE,TA GEL GHS GIP GMD GNF GTQ GYD HKD HNL HTG HUF IDR ILS:IL,PS INR IQD IRR ISK JMD JOD JPY
KES KGS KHR KMF KPW KRW KWD KYD KZT LAK LBP LKR LRD LYD MAD:EH,MA MDL MGA MKD MMK MNT MOP MRU MUR MVR MWK MXN MYR MZN
NAD NGN NIO NOK:BV,NO,SJ NPR NZD:CK,NU,NZ,PN,TK OMR PAB PEN PGK PHP PKR PLN PYG QAR RON RSD RUB RWF SAR SBD SCR SDG
SEK SGD SHP:AC,SH SLE SOS SRD SSP STN SUR SYP SZL THB TJS TMT TND TOP TPE TRY TTD TWD TZS UAH UGX
USD:AS,BQ,DG,EC,FM,GU,IO,MH,MP,PR,PW,SV,TC,TL,UM,US,VG,VI,ZW UYU UZS VES VND VUV WST XAF:CF,CG,CM,GA,GQ,TD XAG:ZZ
XCD:AG,AI,DM,GD,KN,LC,MS,VC XOF:BF,BJ,CI,GW,ML,NE,SN,TG XPF:NC,PF,WF YDD YER YUM ZAR:LS,ZA ZMW ZRN`;

/** A region's currency, or `XXX`. */
export const currencyOfRegion: (region: string) => string = remembered((region: string) => {
  const entry =
    region && REGIONS.split(/\s/).find((each) => (each.slice(4) || each.slice(0, 2)).split(',').includes(region));
  return entry ? entry.slice(0, 3) : 'XXX';
});

/** Where ICU's defaults for a currency's decimals have changed since the release that PHP 8.2 ships with. */
const TWO_DECIMALS = ['COP', 'HUF', 'IDR', 'PKR'];

export const currencyFacts: (tag: string, currency: string) => { symbol: string; decimals: number } = remembered(
  (tag: string, currency: string) => {
    if (currency === 'XXX' || !/^[a-z]{3}$/i.test(currency))
      return { symbol: currency === 'XXX' ? '¤' : currency, decimals: 2 };
    const format = new Intl.NumberFormat(tag, { style: 'currency', currency });
    return {
      symbol: format.formatToParts(1).find(({ type }) => type === 'currency')!.value,
      decimals: TWO_DECIMALS.includes(currency) ? 2 : format.resolvedOptions().maximumFractionDigits!,
    };
  },
);
