/** What an ECU and its UDS server ask of an install scheme. */
@NullMarked
package otasim.ecu.install;

import org.jspecify.annotations.NullMarked;
