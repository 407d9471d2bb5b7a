package otasim.ecu.journal;

/**
 * What a boot learns from the journal. Nothing else that the scan read is kept.
 *
 * @param entry the record that counts
 * @param block the data flash block in which it ends
 * @param nextSequence above every whole record, sealed or not, so that a torn seal that reads differently later never wins
 */
public record JournalScan(JournalEntry entry, int block, int nextSequence, Fingerprints fingerprints) {}
