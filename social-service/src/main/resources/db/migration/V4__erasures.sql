-- A queue: profiles that are deleted, and hidden already, but whose rows are still being removed.
CREATE TABLE erasures (
    user_id uuid PRIMARY KEY REFERENCES profiles ON DELETE CASCADE,
    turn_at timestamptz NOT NULL DEFAULT now()
);
CREATE INDEX erasures_in_turn ON erasures (turn_at);
