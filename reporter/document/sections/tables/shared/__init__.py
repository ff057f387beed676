"""What several sections of this family decide or say alike."""
