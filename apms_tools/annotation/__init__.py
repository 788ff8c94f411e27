"""What is known of the proteins beforehand, set against a study's baits and preys."""
