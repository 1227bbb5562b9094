// Words that some tests expect and others rule out. Both use these constants, so that a rewording
// fails the first kind and cannot leave the second kind unable to fail.
export const NOT_SAVED = "not being saved";
export const NOTHING_SENT = "Nothing was sent";
export const SHUT_OUT = "no access to any repository";
