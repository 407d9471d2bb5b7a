package otasim.gateway.network;

/** The former name of {@link Lease}. Only the workbench's GatewayIntakeTest still uses it. */
public record Loan(Lease lease) {
    public void noteWrite() {
        lease.noteWrite();
    }

    public void giveBack() {
        lease.release();
    }
}
