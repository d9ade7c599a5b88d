# shellcheck shell=bash disable=SC2154
# A realm of its own. The daemons are hadoop/localhost, and the command has a ticket as tester.
# Hadoop's secure shuffle needs the native library, so jobs with reducers fail here.

export KRB5_CONFIG=$home/etc/krb5.conf KRB5_KDC_PROFILE=$home/etc/krb5.conf KRB5CCNAME=FILE:$home/ticket
cat >"$KRB5_CONFIG" <<END
[libdefaults]
  default_realm = COTERIE.TEST
  dns_lookup_kdc = false
  dns_lookup_realm = false
  udp_preference_limit = 1
[realms]
  COTERIE.TEST = {
    kdc = 127.0.0.1:8888
    kdc_listen = 127.0.0.1:8888
    kdc_tcp_listen = 127.0.0.1:8888
    database_name = $home/principals
    key_stash_file = $home/stash
  }
[logging]
  kdc = STDERR
END
keytab=$home/keytab
step realm kdb5_util create -s -P throwaway
for name in hadoop/localhost HTTP/localhost tester; do
	step principal kadmin.local addprinc -randkey $name
	step keytab kadmin.local ktadd -k "$keytab" $name
done
daemon kdc krb5kdc -n
await kdc 'commencing operation'

principal=hadoop/_HOST@COTERIE.TEST
configure core hadoop.security.authentication=kerberos hadoop.rpc.protection=privacy
configure hdfs dfs.block.access.token.enable=true dfs.encrypt.data.transfer=true ignore.secure.ports.for.testing=true \
	dfs.{namenode,datanode,web.authentication}.kerberos.principal="$principal" dfs.namenode.kerberos.internal.spnego.principal=HTTP/_HOST@COTERIE.TEST \
	dfs.{namenode,datanode}.keytab.file="$keytab" dfs.web.authentication.kerberos.keytab="$keytab"
# A data encryption key lasts about a minute, where a stock cluster's lasts most of a day.
configure hdfs dfs.block.access.{key.update.interval=0,token.lifetime=1}
configure yarn yarn.{resourcemanager,nodemanager}.principal="$principal" yarn.{resourcemanager,nodemanager}.keytab="$keytab"
configure mapred mapreduce.jobhistory.principal="$principal" mapreduce.jobhistory.keytab="$keytab"

admit_user() {
	step ticket kinit -k -t "$keytab" hadoop/localhost
	step admit hdfs dfs -chmod -R 1777 /
	step ticket kinit -k -t "$keytab" tester
}
