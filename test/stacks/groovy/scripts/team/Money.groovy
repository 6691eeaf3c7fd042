package team

/** A helper as a team would have it in a script folder. */
class Money {
  static String gross(String net) { (new BigDecimal(net) * 1.19).setScale(2, BigDecimal.ROUND_HALF_UP) }
}
