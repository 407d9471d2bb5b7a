/**
 * Updates several ECUs at once, so that the car is out of service as briefly as possible. Internal.
 *
 * <p>An ECU leaves its bus idle while it erases and programs, and the scheduler fills that time with other ECUs' data.
 *
 * <ul>
 *   <li>{@link UpdateSchedule} decides when an ECU starts: once the ECUs that it must follow are updated, and its bus
 *       has room for another diagnostic session.
 *   <li>{@link BusArbiter} decides whose request is sent next on a bus: that of the most urgent ECU. Urgency is a
 *       {@link Forecast} of the time that the ECU still needs, plus that of the ECUs that wait for it.
 *   <li>{@link ArbitratedTransport} holds the other requests back, within the {@link SessionLimits} that keep the UDS
 *       and ISO-TP timers from running out. The update sequence above it does not know that it shares the bus.
 * </ul>
 */
@NullMarked
package otasim.gateway.schedule;

import org.jspecify.annotations.NullMarked;
