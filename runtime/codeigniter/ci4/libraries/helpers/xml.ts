export { xml_convert } from '../../../classic/helpers/xml.js';
