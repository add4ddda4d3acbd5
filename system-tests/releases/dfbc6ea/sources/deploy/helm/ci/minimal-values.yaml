# The least that an install needs.
publicUrl: https://api.example.com
image:
  repository: registry.example.com/gatehouse
database:
  url: postgresql://postgres.example.com:5432/gatehouse
kafka:
  bootstrapServers: kafka.example.com:9092
