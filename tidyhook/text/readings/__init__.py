"""What a reading is, and the ways to make one that several languages share."""
