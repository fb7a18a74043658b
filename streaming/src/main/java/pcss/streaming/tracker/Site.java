package pcss.streaming.tracker;

/** The viewers who reach one node from one address, such as a household. */
record Site(String door, String address) {}
