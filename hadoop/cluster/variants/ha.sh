# shellcheck shell=bash disable=SC2154
# Two namenodes that share their edit log. The second is active, so a client meets the standby first.

configure core fs.defaultFS=hdfs://twins
configure hdfs dfs.nameservices=twins dfs.ha.namenodes.twins=first,second \
	dfs.namenode.rpc-address.twins.first=localhost:8020 dfs.namenode.rpc-address.twins.second=localhost:8021 \
	dfs.namenode.http-address.twins.first=localhost:9870 dfs.namenode.http-address.twins.second=localhost:9871 \
	"dfs.namenode.name.dir.twins.first=file://$home/data/first" "dfs.namenode.name.dir.twins.second=file://$home/data/second" \
	"dfs.namenode.shared.edits.dir=file://$home/data/edits" \
	dfs.client.failover.proxy.provider.twins=org.apache.hadoop.hdfs.server.namenode.ha.ConfiguredFailoverProxyProvider

start_namenodes() {
	local id
	step format hdfs namenode -D dfs.ha.namenode.id=first -format -nonInteractive
	cp -R "$home/data/first" "$home/data/second"
	for id in first second; do daemon "namenode-$id" hdfs namenode -D "dfs.ha.namenode.id=$id"; done
	for id in first second; do await "namenode-$id" 'Starting services required for standby'; done
	step activate hdfs haadmin -transitionToActive second
}
