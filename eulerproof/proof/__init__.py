"""Claims, the kernel that derives them, the numerical checks, and the verdicts."""
