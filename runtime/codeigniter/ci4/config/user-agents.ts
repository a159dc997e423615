// What each piece of an agent string stands for, as `piece=name`. The first that fits is taken.
import { PhpArray, describe, type Mixed } from '../../../php/core.js';
import { memoized } from '../../../memo.js';
import { BaseConfig } from './base-config.js';

const PLATFORMS = `
  windows nt 10.0=Windows 10, windows nt 6.3=Windows 8.1, windows nt 6.2=Windows 8, windows nt 6.1=Windows 7,
  windows nt 6.0=Windows Vista, windows nt 5.2=Windows 2003, windows nt 5.1=Windows XP,
  windows nt 5.0=Windows 2000, windows nt 4.0=Windows NT 4.0, winnt4.0=Windows NT 4.0, winnt 4.0=Windows NT,
  winnt=Windows NT, windows 98=Windows 98, win98=Windows 98, windows 95=Windows 95, win95=Windows 95,
  windows phone=Windows Phone, windows=Unknown Windows OS, android=Android, blackberry=BlackBerry, iphone=iOS,
  ipad=iOS, ipod=iOS, os x=Mac OS X, ppc mac=Power PC Mac, freebsd=FreeBSD, ppc=Macintosh, linux=Linux,
  debian=Debian, sunos=Sun Solaris, beos=BeOS, apachebench=ApacheBench, aix=AIX, irix=Irix, osf=DEC OSF,
  hp-ux=HP-UX, netbsd=NetBSD, bsdi=BSDi, openbsd=OpenBSD, gnu=GNU/Linux, unix=Unknown Unix OS, symbian=Symbian OS`;

const BROWSERS = `
  OPR=Opera, Flock, Edge=Spartan, Edg=Edge, Chrome, Opera.*?Version=Opera, Opera, MSIE=Internet Explorer,
  Internet Explorer, Trident.* rv=Internet Explorer, Shiira, Firefox, Chimera, Phoenix, Firebird, Camino, Netscape,
  OmniWeb, Safari, Mozilla, Konqueror, icab=iCab, Lynx, Links, hotjava=HotJava, amaya=Amaya, IBrowse, Maxthon,
  Ubuntu=Ubuntu Web Browser, Vivaldi`;

const MOBILES = `
  mobileexplorer=Mobile Explorer, palmsource=Palm, palmscape=Palmscape, motorola=Motorola, nokia=Nokia, palm=Palm,
  iphone=Apple iPhone, ipad=iPad, ipod=Apple iPod Touch, sony=Sony Ericsson, ericsson=Sony Ericsson,
  blackberry=BlackBerry, cocoon=O2 Cocoon, blazer=Treo, lg=LG, amoi=Amoi, xda=XDA, mda=MDA, vario=Vario, htc=HTC,
  samsung=Samsung, sharp=Sharp, sie-=Siemens, alcatel=Alcatel, benq=BenQ, ipaq=HP iPaq, mot-=Motorola,
  playstation portable=PlayStation Portable, playstation 3=PlayStation 3, playstation vita=PlayStation Vita,
  hiptop=Danger Hiptop, nec-=NEC, panasonic=Panasonic, philips=Philips, sagem=Sagem, sanyo=Sanyo, spv=SPV, zte=ZTE,
  sendo=Sendo, nintendo dsi=Nintendo DSi, nintendo ds=Nintendo DS, nintendo 3ds=Nintendo 3DS, wii=Nintendo Wii,
  open web=Open Web, openweb=OpenWeb, android=Android, symbian=Symbian, SymbianOS, elaine=Palm,
  series60=Symbian S60, windows ce=Windows CE, obigo=Obigo, netfront=Netfront Browser, openwave=Openwave Browser,
  mobilexplorer=Mobile Explorer, operamini=Opera Mini, opera mini=Opera Mini, opera mobi=Opera Mobile,
  fennec=Firefox Mobile, digital paths=Digital Paths, avantgo=AvantGo, xiino=Xiino, novarra=Novarra Transcoder,
  vodafone=Vodafone, docomo=NTT DoCoMo, o2=O2, mobile=Generic Mobile, wireless=Generic Mobile, j2me=Generic Mobile,
  midp=Generic Mobile, cldc=Generic Mobile, up.link=Generic Mobile, up.browser=Generic Mobile,
  smartphone=Generic Mobile, cellphone=Generic Mobile`;

const ROBOTS = `
  googlebot=Googlebot, google-pagerenderer=Google Page Renderer, google-read-aloud=Google Read Aloud,
  google-safety=Google Safety Bot, msnbot=MSNBot, baiduspider=Baiduspider, bingbot=Bing, bingpreview=BingPreview,
  slurp=Inktomi Slurp, yahoo=Yahoo, ask jeeves=Ask Jeeves, fastcrawler=FastCrawler, infoseek=InfoSeek Robot 1.0,
  lycos=Lycos, yandex=YandexBot, mediapartners-google=MediaPartners Google, CRAZYWEBCRAWLER=Crazy Webcrawler,
  adsbot-google=AdsBot Google, feedfetcher-google=Feedfetcher Google, curious george=Curious George,
  ia_archiver=Alexa Crawler, MJ12bot=Majestic-12, Uptimebot, duckduckbot=DuckDuckBot, sogou=Sogou Spider,
  exabot=Exabot, bot=Generic Bot, crawler=Generic Crawler, spider=Generic Spider`;

const tableOf = memoized((list) =>
  PhpArray.fromEntries(
    list
      .split(',')
      .map((entry) => entry.trim().split('='))
      .map(([piece, name = piece]) => [piece, name]),
  ),
);

export class UserAgentsConfig extends BaseConfig {
  platforms: Mixed = tableOf(PLATFORMS).copy();
  browsers: Mixed = tableOf(BROWSERS).copy();
  mobiles: Mixed = tableOf(MOBILES).copy();
  robots: Mixed = tableOf(ROBOTS).copy();

  static {
    describe(this, { name: 'Config\\UserAgents' });
  }
}
