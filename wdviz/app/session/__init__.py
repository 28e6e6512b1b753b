"""What one person is working on, and how it is kept."""
