"""What every REST route shares: parsing, problem details, idempotency and the schema."""
