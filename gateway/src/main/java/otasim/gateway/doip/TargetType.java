package otasim.gateway.doip;

/** Whom a tester's request was for. */
enum TargetType {
    /** One ECU. */
    PHYSICAL,
    /** All ECUs, of which those that cannot serve it keep silent. */
    FUNCTIONAL
}
