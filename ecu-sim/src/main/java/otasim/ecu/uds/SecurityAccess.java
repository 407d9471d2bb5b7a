package otasim.ecu.uds;

import java.util.Set;
import java.util.SplittableRandom;
import otasim.link.clock.Scheduler;
import otasim.link.uds.DemoKey;
import otasim.link.uds.Identifiers;
import otasim.link.uds.NegativeCode;

/** Service 0x27. It outlives a reset, so that resetting the ECU is no way around the delay. */
public final class SecurityAccess {
    private static final int MAX_ATTEMPTS = 3;
    private static final long DELAY_NANOS = 10_000_000_000L;

    /** The two levels that makers mostly take for programming. Both have the same key, and unlock everything. */
    private static final Set<Integer> SEED_LEVELS = Set.of(Identifiers.REQUEST_SEED, 0x11);

    private final Scheduler scheduler;
    private final SplittableRandom seeds;
    private int seed;
    private int seedLevel;
    private int failedAttempts;
    private boolean unlocked;

    public SecurityAccess(Scheduler scheduler, long randomSeed) {
        this.scheduler = scheduler;
        seeds = new SplittableRandom(randomSeed);
    }

    boolean isUnlocked() {
        return unlocked;
    }

    void unlock() {
        unlocked = true;
    }

    void lock() {
        unlocked = false;
        seed = 0;
    }

    void handle(Request request) {
        int level = request.subFunction();
        if (!SEED_LEVELS.contains(level % 2 == 1 ? level : level - 1)) {
            request.refuse(NegativeCode.SUB_FUNCTION_NOT_SUPPORTED);
        } else if (level % 2 == 1) {
            sendSeed(request);
        } else {
            checkKey(request);
        }
    }

    private void sendSeed(Request request) {
        if (failedAttempts == MAX_ATTEMPTS) {
            request.refuse(NegativeCode.TIME_DELAY_NOT_EXPIRED);
            return;
        }
        // A seed of zero says "already unlocked". A repeated request gets the same seed, in case a reply was lost.
        while (!unlocked && seed == 0) {
            seed = seeds.nextInt();
        }
        seedLevel = request.subFunction();
        request.answer(request.positive().u32(seed));
    }

    private void checkKey(Request request) {
        if (request.length() != 2 + Integer.BYTES) {
            request.refuse(NegativeCode.INCORRECT_LENGTH);
            return;
        }
        if (seed == 0 || request.subFunction() != seedLevel + 1) {
            request.refuse(NegativeCode.REQUEST_SEQUENCE_ERROR);
            return;
        }
        unlocked = request.u32(2) == DemoKey.forSeed(seed);
        seed = 0;
        failedAttempts = unlocked ? 0 : failedAttempts + 1;
        if (unlocked) {
            request.answer(request.positive());
        } else if (failedAttempts < MAX_ATTEMPTS) {
            request.refuse(NegativeCode.INVALID_KEY);
        } else {
            scheduler.timeout(DELAY_NANOS, () -> failedAttempts = 0);
            request.refuse(NegativeCode.EXCEEDED_NUMBER_OF_ATTEMPTS);
        }
    }
}
