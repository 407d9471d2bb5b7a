/** Diagnostics over IP, on TCP: a tester's UDS requests pass through the gateway to its ECUs (docs/doip.md). */
@NullMarked
package otasim.gateway.doip;

import org.jspecify.annotations.NullMarked;
