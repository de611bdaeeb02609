"""What is planned and what comes out: frozen, self-checking data."""
