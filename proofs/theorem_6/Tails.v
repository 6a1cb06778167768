(** From a chain of sets to all prices at once.

    For a level c, intersect all tails whose mass exceeds c. The last clause of [is_law] gives that core a mass of at
    least c. So the cores of K evenly spaced levels form a chain, and each tail holds a core whose mass is smaller by at
    most 1/K. *)
Require Import Reals Lra Lia Classical_Prop.
From Brokerage Require Import Paper Numbers Means Laws Samples Totals Chain.
Open Scope R_scope.

Definition indicator (P : Prop) : R := if ClassicalDedekindReals.sig_not_dec P then 1 else 0.

Lemma indicator_cases (P : Prop) : P /\ indicator P = 1 \/ ~ P /\ indicator P = 0.
Proof. unfold indicator. destruct ClassicalDedekindReals.sig_not_dec as [H%NNPP|]; auto. Qed.

Lemma indicator_le (P Q : Prop) : (P -> Q) -> indicator P <= indicator Q.
Proof. destruct (indicator_cases P) as [[? ->] | [? ->]], (indicator_cases Q) as [[? ->] | [? ->]]; lra || tauto. Qed.

(** The valuations beyond p, in the direction in which [place] grows. *)
Definition tail (place : R -> R) (p v : R) : R := 1 - le1 (place v) p.

Lemma tail_range place p v : 0 <= tail place p v <= 1.
Proof. unfold tail. by_order; lra. Qed.

Lemma bounded_tail place p : is_bounded (tail place p).
Proof. exact (bounded_between _ _ _ (tail_range place p)). Qed.
#[export] Hint Resolve bounded_tail : means.

(** What is used of a law. *)
Definition has_tails (E : mean_on R) (place : R -> R) : Prop :=
  (exists high, E (tail place high) <= 0) /\
  forall p e, 0 < e -> exists d, 0 < d /\ E (tail place (p - d)) <= E (fun v => le1 p (place v)) + e.

Section Cores.
  Context {E : mean_on R} (HE : is_mean E) (place : R -> R) (tails : has_tails E place).

  Let mass p := E (tail place p).
  Let core c v := indicator (forall p, c < mass p -> p < place v).

  Lemma core_is_a_set c v : core c v = 0 \/ core c v = 1.
  Proof. unfold core, indicator. destruct ClassicalDedekindReals.sig_not_dec; auto. Qed.

  Lemma core_range c v : 0 <= core c v <= 1.
  Proof. destruct (core_is_a_set c v); lra. Qed.

  Lemma bounded_core c : is_bounded (core c).
  Proof. exact (bounded_between _ _ _ (core_range c)). Qed.
  Hint Resolve bounded_core : means.

  Lemma in_core c v : (forall p, c < mass p -> p < place v) -> core c v = 1.
  Proof. intros H. unfold core. edestruct indicator_cases as [[_ ->] | [no _]]; [easy | now destruct no]. Qed.

  Lemma core_in_tail c p v : c < mass p -> core c v <= tail place p v.
  Proof.
    intros H. unfold core, tail. edestruct indicator_cases as [[inside ->] | [_ ->]]; [specialize (inside p H)|];
      by_order; lra.
  Qed.

  Lemma mass_falls p q : p <= q -> mass q <= mass p.
  Proof. intros. apply (E_le HE); try bounded. intros v. unfold tail. by_order; lra. Qed.

  Lemma mass_of_core c p : 0 <= c < mass p -> c <= E (core c).
  Proof.
    intros Hc. destruct tails as [[high empty] continuous]. fold (mass high) in empty.
    destruct (completeness (fun q => c < mass q)) as (top & above & least); [|now exists p|].
    { exists high. intros q Hq. apply Rnot_lt_le. intros H%Rlt_le%mass_falls. lra. }
    destruct (Rlt_le_dec c (mass top)) as [reached | missed].
    - apply Rle_trans with (mass top); [lra|]. apply (E_le HE); try bounded. intros v.
      pose proof (core_range c v). unfold tail. by_order; [lra|]. rewrite in_core; [lra|]. intros q Hq%above. lra.
    - apply Rle_trans with (E (fun v => le1 top (place v))).
      + set (from_top := E _). apply Rnot_lt_le. intros short.
        destruct (continuous top ((c - from_top) / 2)) as (d & Hd & near); [lra | fold from_top in near].
        enough (c <= mass (top - d)) by (unfold mass in *; lra). apply Rnot_lt_le. intros light.
        enough (top <= top - d) by lra. apply least. intros q Hq. apply Rnot_lt_le. intros H%Rlt_le%mass_falls. lra.
      + apply (E_le HE); try bounded. intros v. pose proof (core_range c v). by_order; [|lra].
        rewrite in_core; [lra|]. intros q Hq. destruct (above q Hq) as [| ->]; lra.
  Qed.

  Theorem tails_bound n s e : (0 < n)%nat -> 0 <= s -> 1 <= 3 * INR n * s ^ 2 -> 0 < e ->
    exists W, is_bounded W /\ draws E n W <= 4 * s + 2 * e /\
      forall p xs, E (tail place p) ^ 2 - average n xs (tail place p) ^ 2 <= W xs.
  Proof.
    intros Hn Hs enough He. destruct (archimed_cor1 e He) as (K & fine & HK%lt_0_INR).
    pose proof (Rinv_0_lt_compat _ HK). set (level j := 1 - INR j / INR K).
    assert (next : forall j, level j = level (S j) + / INR K) by (intros; unfold level; rewrite S_INR; lra).
    assert (range : forall p, 0 <= mass p <= 1) by (intros; apply (E_between HE), tail_range).
    assert (whole : forall v, core (level O) v = 1).
    { intros v. apply in_core. intros p. specialize (range p). unfold level. simpl. lra. }
    destruct (chain_bound HE n (fun j => core (level j))) with (K := K) (s := s) as (W & HW & small & covers);
      auto using core_is_a_set.
    { intros j v. apply indicator_le. intros inside p Hp. apply inside. specialize (next j). lra. }
    exists (fun xs => W xs + 2 * e). split; [bounded | split].
    { linearity (draws_is_mean HE n). now apply Rplus_le_compat_r. }
    intros p xs. fold (mass p). specialize (range p). pose proof (average_is_mean n xs Hn) as Hxs.
    assert (found : forall j, (j <= K)%nat -> level j < mass p ->
                              mass p ^ 2 - average n xs (tail place p) ^ 2 <= W xs + 2 * e).
    { induction j; intros Hj heavy; [unfold level in heavy; simpl in heavy; lra|].
      destruct (Rlt_le_dec (level j) (mass p)); [apply IHj; [lia | easy]|].
      specialize (covers (S j) xs Hj). specialize (next j). set (c := level (S j)) in *.
      assert (0 <= c).
      { apply le_INR in Hj. replace c with ((INR K - INR (S j)) * / INR K); [nra | unfold c, level; field; lra]. }
      pose proof (mass_of_core c p ltac:(lra)). pose proof (E_between Hxs 0 1 _ (core_range c)).
      assert (average n xs (core c) <= average n xs (tail place p))
        by (apply (E_le Hxs); auto using core_in_tail with means).
      assert (mass p ^ 2 <= c ^ 2 + 2 * e) by nra. nra. }
    destruct (Rlt_le_dec 0 (mass p)).
    { apply (found K (le_n K)). replace (level K) with 0; [easy | unfold level; field; lra]. }
    specialize (covers O xs (Nat.le_0_l K)). rewrite 2!(E_ext _ _ whole), (E_const HE), (E_const Hxs) in covers. nra.
  Qed.
End Cores.
