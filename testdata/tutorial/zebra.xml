<instance format="XCSP3" type="CSP">
  <variables>
    <var id="blue"> 1..5 </var>
    <var id="chesterfield"> 1..5 </var>
    <var id="coffee"> 1..5 </var>
    <var id="dog"> 1..5 </var>
    <var id="englishman"> 1..5 </var>
    <var id="fox"> 1..5 </var>
    <var id="green"> 1..5 </var>
    <var id="horse"> 1..5 </var>
    <var id="ivory"> 1..5 </var>
    <var id="japanese"> 1..5 </var>
    <var id="juice"> 1..5 </var>
    <var id="kools"> 1..5 </var>
    <var id="luckyStrike"> 1..5 </var>
    <var id="milk"> 1..5 </var>
    <var id="norwegian"> 1..5 </var>
    <var id="oldGold"> 1..5 </var>
    <var id="parliament"> 1..5 </var>
    <var id="red"> 1..5 </var>
    <var id="snails"> 1..5 </var>
    <var id="spaniard"> 1..5 </var>
    <var id="tea"> 1..5 </var>
    <var id="ukrainian"> 1..5 </var>
    <var id="water"> 1..5 </var>
    <var id="yellow"> 1..5 </var>
    <var id="zebra"> 1..5 </var>
  </variables>
  <constraints>
    <allDifferent> yellow blue red ivory green </allDifferent>
    <allDifferent> norwegian ukrainian englishman spaniard japanese </allDifferent>
    <allDifferent> water tea milk juice coffee </allDifferent>
    <allDifferent> kools chesterfield oldGold luckyStrike parliament </allDifferent>
    <allDifferent> fox horse snails dog zebra </allDifferent>
    <intension> eq(englishman,red) </intension>
    <intension> eq(spaniard,dog) </intension>
    <intension> eq(coffee,green) </intension>
    <intension> eq(ukrainian,tea) </intension>
    <intension> eq(green,add(ivory,1)) </intension>
    <intension> eq(oldGold,snails) </intension>
    <intension> eq(kools,yellow) </intension>
    <intension> eq(milk,3) </intension>
    <intension> eq(norwegian,1) </intension>
    <intension> eq(dist(chesterfield,fox),1) </intension>
    <intension> eq(dist(kools,horse),1) </intension>
    <intension> eq(luckyStrike,juice) </intension>
    <intension> eq(japanese,parliament) </intension>
    <intension> eq(dist(norwegian,blue),1) </intension>
  </constraints>
</instance>
