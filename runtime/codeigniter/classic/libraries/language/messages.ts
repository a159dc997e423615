// The English messages that the libraries print. Pages show them, so their wording is each release's.
import type { Flags } from '../../../versions.js';
import { formValidationMessages, validationMessages } from './validation-messages.js';

type Wording = Flags['libraryMessages'];
type Messages = Record<string, string>;

/** Before 3.0, two spaces follow a sentence. */
function prefixed(prefix: string, wording: Wording, messages: Messages): Messages {
  const space = wording === '3.0' ? '. ' : '.  ';
  return Object.fromEntries(
    Object.entries(messages).map(([key, text]) => [`${prefix}_${key}`, text.replaceAll('. ', space)]),
  );
}

function upload(wording: Wording): Messages {
  const misfit = wording === '3.0' ? "doesn't fit into the allowed dimensions" : 'exceedes the maximum height or width';
  return prefixed('upload', wording, {
    userfile_not_set: 'Unable to find a post variable called userfile.',
    file_exceeds_limit: 'The uploaded file exceeds the maximum allowed size in your PHP configuration file.',
    file_exceeds_form_limit: 'The uploaded file exceeds the maximum size allowed by the submission form.',
    file_partial: 'The file was only partially uploaded.',
    no_temp_directory: 'The temporary folder is missing.',
    unable_to_write_file: 'The file could not be written to disk.',
    stopped_by_extension: 'The file upload was stopped by extension.',
    no_file_selected: 'You did not select a file to upload.',
    invalid_filetype: 'The filetype you are attempting to upload is not allowed.',
    invalid_filesize: 'The file you are attempting to upload is larger than the permitted size.',
    invalid_dimensions: `The image you are attempting to upload ${misfit}.`,
    destination_error: 'A problem was encountered while attempting to move the uploaded file to the final destination.',
    no_filepath: 'The upload path does not appear to be valid.',
    no_file_types: 'You have not specified any allowed file types.',
    bad_filename: 'The file name you submitted already exists on the server.',
    not_writable: 'The upload destination folder does not appear to be writable.',
  });
}

function email(wording: Wording): Messages {
  const failure = (means: string): string =>
    `Unable to send email using PHP ${means}. Your server might not be configured to send mail using this method.`;
  return {
    ...prefixed('email_send_failure', wording, {
      phpmail: failure('mail()'),
      sendmail: failure('Sendmail'),
      smtp: failure('SMTP'),
    }),
    email_must_be_array: 'The email validation method must be passed an array.',
    email_invalid_address: 'Invalid email address: %s',
    email_attachment_missing: 'Unable to locate the following email attachment: %s',
    email_attachment_unreadable: 'Unable to open this attachment: %s',
    email_no_from: 'Cannot send mail with no "From" header.',
    email_sent: 'Your message has been successfully sent using the following protocol: %s',
    email_no_socket: 'Unable to open a socket to Sendmail. Please check settings.',
    email_no_hostname: 'You did not specify a SMTP hostname.',
    email_smtp_error: 'The following SMTP error was encountered: %s',
    email_smtp_auth_pw: 'Failed to authenticate password. Error: %s',
    email_exit_status: 'Exit status code: %s',
  };
}

function imglib(wording: Wording): Messages {
  return prefixed('imglib', wording, {
    source_image_required: 'You must specify a source image in your preferences.',
    unsupported_imagecreate: 'Your server does not support the GD function required to process this type of image.',
    rotation_angle_required: 'An angle of rotation is required to rotate the image.',
    invalid_path: 'The path to the image is not correct.',
    invalid_image: 'The provided image is not valid.',
    missing_font: 'Unable to find a font to use.',
    save_failed: 'Unable to save the image. Please make sure the image and file directory are writable.',
  });
}

function ftp(wording: Wording): Messages {
  const checkPath = 'Please check your path.';
  return prefixed('ftp', wording, {
    no_connection:
      'Unable to locate a valid connection ID. Please make sure you are connected before performing any file routines.',
    no_source_file: `Unable to locate the source file. ${checkPath}`,
    unable_to_connect: 'Unable to connect to your FTP server using the supplied hostname.',
    unable_to_login: 'Unable to login to your FTP server. Please check your username and password.',
    unable_to_mkdir: 'Unable to create the directory you have specified.',
    unable_to_changedir: 'Unable to change directories.',
    unable_to_chmod: `Unable to set file permissions. ${checkPath}`,
    unable_to_upload: `Unable to upload the specified file. ${checkPath}`,
    unable_to_download: `Unable to download the specified file. ${checkPath}`,
    unable_to_rename: 'Unable to rename the file.',
    unable_to_delete: 'Unable to delete the file.',
    unable_to_move: 'Unable to move the file. Please make sure the destination directory exists.',
  });
}

function migration(wording: Wording): Messages {
  const modern = wording === '3.0';
  return prefixed('migration', wording, {
    none_found: 'No migrations were found.',
    not_found: modern
      ? 'No migration could be found with the version number: %s.'
      : 'This migration could not be found.',
    sequence_gap: 'There is a gap in the migration sequence near version number: %s.',
    multiple_version: `${modern ? 'There' : 'This'} are multiple migrations with the same version number: %s.`,
    class_doesnt_exist: 'The migration class "%s" could not be found.',
    missing_up_method: `The migration class "%s" is missing ${modern ? 'an "up"' : "an 'up'"} method.`,
    missing_down_method: `The migration class "%s" is missing ${modern ? 'a "down"' : "an 'down'"} method.`,
    invalid_filename: 'Migration "%s" has an invalid filename.',
  });
}

function pagination(wording: Wording): Messages {
  return prefixed('pagination', wording, {
    first_link: '&lsaquo; First',
    next_link: '&gt;',
    prev_link: '&lt;',
    last_link: 'Last &rsaquo;',
  });
}

/** By the name of the language file. */
export const MESSAGES: Readonly<Record<string, (wording: Wording) => Messages>> = {
  form_validation: formValidationMessages,
  validation: validationMessages,
  upload,
  email,
  imglib,
  ftp,
  migration,
  pagination,
};
