(** Each statement of Paper.v holds. The file that proves it opens with the argument in words.

    The three theorems of Statements.v are in Mbs.v, Bracket.v and Needle.v. *)
From Brokerage Require Import Paper.
From Brokerage Require MedianLemma TwoBits Theorem1 Theorem2 Theorem4 Theorem5 Theorem6 AsPrinted Theorem7.

Theorem psi_is_the_trade_chance_holds : psi_is_the_trade_chance.
Proof. exact MedianLemma.psi_is_the_trade_chance_proof. Qed.

Theorem lemma_1_holds : lemma_1.
Proof. exact MedianLemma.lemma_1_proof. Qed.

Theorem two_bit_regret_is_the_papers_holds : two_bit_regret_is_the_papers.
Proof. exact TwoBits.two_bit_regret_is_the_papers_proof. Qed.

Theorem theorem_1_holds : theorem_1.
Proof. exact Theorem1.theorem_1_proof. Qed.

Theorem theorem_2_holds : theorem_2.
Proof. exact Theorem2.theorem_2_proof. Qed.

Theorem theorem_4_holds : theorem_4.
Proof. exact Theorem4.theorem_4_proof. Qed.

Theorem theorem_5_holds : theorem_5.
Proof. exact Theorem5.theorem_5_proof. Qed.

Theorem theorem_6_as_printed_fails_holds : theorem_6_as_printed_fails.
Proof. exact AsPrinted.theorem_6_as_printed_fails_proof. Qed.

Theorem theorem_6_holds : theorem_6.
Proof. exact Theorem6.theorem_6_proof. Qed.

Theorem theorem_7_holds : theorem_7.
Proof. exact Theorem7.theorem_7_proof. Qed.
